import sys
from dataclasses import dataclass
from json import loads

import pytest

from hyperfuse.cli.app import main


@dataclass
class Done:
    status: int
    out: str
    err: str

    @property
    def json(self):
        assert self.status == 0, self.err
        return loads(self.out)


@pytest.fixture
def cli(monkeypatch, capsys):
    """The command's own entry point, in this process, where a traceback would fail the test."""

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["hyperfuse", *map(str, arguments)])
        with pytest.raises(SystemExit) as ended:
            main()
        return Done(ended.value.code, *capsys.readouterr())

    return run


@pytest.fixture
def db_cli(cli, store, neo4j, monkeypatch):
    """The same, on the tests' Neo4j, emptied."""
    for name, value in neo4j.env.items():
        monkeypatch.setenv(name, value)
    return cli


@pytest.fixture
def fan(tmp_path):
    (path := tmp_path / "fan.txt").write_text("u v w\nu w x\nu x y\n")
    return path
