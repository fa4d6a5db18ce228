import traceback
from itertools import permutations

import pytest

from hyperfuse import InputError
from hyperfuse.settings import load_settings


def test_the_other_names_stand_in_only_where_the_main_ones_are_unset(monkeypatch):
    for name, value in {"NEO4J_URL": "bolt://other", "NEO4J_USER": "ada", "NEO4J_URI": ""}.items():
        monkeypatch.setenv(name, value)
    assert (load_settings().uri, load_settings().username) == ("bolt://other", "ada")
    monkeypatch.setenv("NEO4J_URI", "bolt://main")
    assert load_settings().uri == "bolt://main"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_an_env_file_fills_in_what_the_environment_lacks(tmp_path, monkeypatch, encoding):
    lines = (
        "NEO4J_URI=bolt://file",
        "# note",
        "export NEO4J_PASSWORD='a${HOME} #b'",
        "HYPERFUSE_HEAP=3g",
        "AURA_ID=1",
    )
    (file := tmp_path / "credentials.txt").write_bytes("\r\n".join(lines).encode(encoding))
    assert load_settings(env_file=file).uri == "bolt://file"
    monkeypatch.setenv("NEO4J_URL", "bolt://environment")
    found = load_settings(env_file=file)
    assert (found.uri, found.password.get_secret_value(), found.heap) == (
        "bolt://environment",
        "a${HOME} #b",
        "3g",
    )


def test_a_missing_env_file_is_refused(tmp_path):
    with pytest.raises(InputError, match=r"absent\.env cannot be read"):
        load_settings(env_file=tmp_path / "absent.env")


def test_frame_ancestors_are_origins_and_nothing_else(monkeypatch):
    monkeypatch.setenv("HYPERFUSE_FRAME_ANCESTORS", "https://a.example/, http://127.0.0.1:3000 self")
    assert load_settings().frame_ancestors == ("https://a.example", "http://127.0.0.1:3000", "'self'")
    for bad in "https://a.example; script-src *", "a.example", "https://a.example/page":
        monkeypatch.setenv("HYPERFUSE_FRAME_ANCESTORS", bad)
        with pytest.raises(InputError, match="HYPERFUSE_FRAME_ANCESTORS"):
            load_settings()


def test_a_webhook_needs_its_address_and_its_secret_and_neither_is_shown(monkeypatch):
    both = {"HYPERFUSE_WEBHOOK_URL": "https://a.example/hush", "HYPERFUSE_WEBHOOK_SECRET": "hush"}
    for name, other in permutations(both):
        with monkeypatch.context() as patch:
            patch.setenv(name, both[name])
            with pytest.raises(InputError, match=f"{name} is set, but {other} is not"):
                load_settings()
    for name, value in both.items():
        monkeypatch.setenv(name, value)
    found = load_settings()
    assert [found.webhook_url, found.webhook_secret.get_secret_value()] == list(both.values())
    assert "hush" not in repr(found)


@pytest.mark.parametrize("name", ["HYPERFUSE_WEBHOOK_URL", "HYPERFUSE_MAVEN_MIRROR"])
@pytest.mark.parametrize(
    "bad",
    [
        "hush",
        "/srv/hush",
        "http://",
        "ftp://a.example/hush",
        "https:///hush",
        "http://a.example:hush",
        "http://[hush",
        "http://a\nhush",
    ],
)
def test_a_bad_address_is_refused_without_being_shown(monkeypatch, name, bad):
    monkeypatch.setenv(name, bad)
    with pytest.raises(InputError, match=f"{name} cannot be used: it takes an http:// or https://") as raised:
        load_settings()
    assert "hush" not in "".join(traceback.format_exception(raised.value, limit=0))
