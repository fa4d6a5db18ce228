import re
import socket
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from hyperfuse.errors import DatabaseError, UnavailableError
from hyperfuse.local.download import CONNECTIONS
from hyperfuse.local.jars import provide
from hyperfuse.local.pinned import pinned
from hyperfuse_core.progress import listening


@pytest.fixture(autouse=True)
def short_pauses(monkeypatch):
    monkeypatch.setattr("hyperfuse.local.download.RETRY_PAUSES", (0.01, 0.01))


def contents(folder):
    return {file.name: file.read_bytes() for file in folder.iterdir() if file.name != "lock"}


def published(mirror):
    return {path.rpartition("/")[2]: content for path, content in mirror.files.items()}


@pytest.mark.parametrize("version", ["5.26.30", "2026.08.1"])
def test_a_pinned_list_has_sums_relative_paths_and_distinct_names(version):
    jars = pinned("neo4j", version)
    assert f"org/neo4j/neo4j/{version}/neo4j-{version}.jar" in {jar.path for jar in jars}
    assert len({jar.name.lower() for jar in jars}) == len(jars)
    for jar in jars:
        assert re.fullmatch(r"[0-9a-f]{64}", jar.sha256)
        assert re.fullmatch(r"(\w[\w.+-]*/)+[\w.+-]+\.jar", jar.path)


def test_jars_are_fetched_in_parallel_with_progress(mirror, tmp_path):
    jars = mirror.publish(2 * CONNECTIONS)
    together = threading.Barrier(CONNECTIONS, timeout=30)
    mirror.midway = lambda _: together.wait()
    reports = []
    with listening(lambda *report: reports.append(report)):
        provide(jars, tmp_path, mirror.url)
    assert contents(tmp_path) == published(mirror)
    assert reports == sorted(reports)
    assert [reports[0], reports[-1]] == [("Downloading Neo4j", done, len(jars)) for done in (0, len(jars))]


def test_a_complete_cache_needs_no_network(mirror, tmp_path):
    jars = mirror.publish(3)
    provide(jars, tmp_path, mirror.url + "/")
    mirror.requests.clear()
    provide(jars, tmp_path, mirror.url)
    assert mirror.requests == []


def test_a_damaged_cache_is_mended(mirror, tmp_path):
    jars = mirror.publish(4)
    provide(jars, tmp_path, mirror.url)
    mirror.requests.clear()
    (tmp_path / jars[0].name).write_bytes(b"?" * 50_000)
    (tmp_path / jars[1].name).rename(tmp_path / f"{jars[1].name}.part")
    (tmp_path / "unpinned.jar").touch()
    provide(jars, tmp_path, mirror.url)
    assert contents(tmp_path) == published(mirror)
    assert sorted(mirror.requests) == [jars[0].path, jars[1].path]


def test_passing_faults_are_retried(mirror, tmp_path):
    jars = mirror.publish(3)
    mirror.faults = {jars[0].path: ["cut"], jars[1].path: [503], jars[2].path: [429]}
    provide(jars, tmp_path, mirror.url)
    assert contents(tmp_path) == published(mirror)


def test_a_download_that_keeps_breaking_leaves_no_part_and_is_taken_up_again(mirror, tmp_path):
    jars = mirror.publish(3)
    mirror.faults = {jars[0].path: ["cut"] * 3}
    with pytest.raises(UnavailableError, match=f"Could not download {mirror.url}/{jars[0].path}"):
        provide(jars, tmp_path, mirror.url)
    assert jars[0].name not in " ".join(contents(tmp_path))
    provide(jars, tmp_path, mirror.url)
    assert contents(tmp_path) == published(mirror)


def test_ctrl_c_keeps_the_finished_jars(mirror, tmp_path):
    jars = mirror.publish(20)
    interrupted = threading.Event()
    mirror.midway = lambda path: path == jars[0].path or interrupted.wait(30)

    def interrupt(_task, done, _total):
        if done:
            interrupted.set()
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt), listening(interrupt):
        provide(jars, tmp_path, mirror.url)
    assert contents(tmp_path).items() <= published(mirror).items()
    provide(jars, tmp_path, mirror.url)
    assert contents(tmp_path) == published(mirror)
    assert mirror.requests.count(jars[0].path) == 1


def test_two_downloads_at_once_fetch_each_jar_once(mirror, tmp_path):
    jars = mirror.publish(8)
    one_waits = threading.Event()
    mirror.midway = lambda _: one_waits.wait(30)

    def run():
        with listening(lambda task, *_: task.startswith("Waiting") and one_waits.set()):
            provide(jars, tmp_path, mirror.url)
        return contents(tmp_path)

    with ThreadPoolExecutor() as pool:
        runs = [pool.submit(run), pool.submit(run)]
    assert [run.result() for run in runs] == [published(mirror)] * 2
    assert one_waits.is_set()
    assert sorted(mirror.requests) == sorted(mirror.files)


def test_a_wrong_checksum_is_refused(mirror, tmp_path):
    [jar] = mirror.publish(1)
    mirror.files[jar.path] = b"something else"
    with pytest.raises(DatabaseError, match=f"{jar.path} does not have its pinned SHA-256 sum"):
        provide([jar], tmp_path, mirror.url)
    assert contents(tmp_path) == {}


def test_a_missing_jar_is_named_without_the_mirrors_password(mirror, tmp_path):
    [jar] = mirror.publish(1)
    mirror.files.clear()
    with pytest.raises(UnavailableError, match=f"{mirror.url}/{jar.path}: HTTP 404") as caught:
        provide([jar], tmp_path, mirror.url.replace("//", "//ada:hunter2@"))
    assert "hunter2" not in str(caught.value)
    assert mirror.requests == [jar.path]


def test_an_unreachable_mirror_names_the_ways_out(mirror, tmp_path):
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        with pytest.raises(UnavailableError, match=r"HYPERFUSE_MAVEN_MIRROR.*NEO4J_URI"):
            provide(mirror.publish(1), tmp_path, f"http://127.0.0.1:{deaf.getsockname()[1]}")
