"""The command on standard streams that behave as those of Windows do when they are redirected."""

import errno
import io
import os
import select
import subprocess
import sys

import pytest

from hyperfuse.cli.commands import query
from tests.service.processes import COMMAND

PLACES = "Zürich Łódź"


class ClosedPipe(io.RawIOBase):
    code = errno.EINVAL

    def writable(self):
        return True

    def write(self, data):
        raise OSError(self.code, os.strerror(self.code))


@pytest.fixture
def redirect(monkeypatch):
    """Put bytes in place of a stream, in the ANSI code page and with Windows' line ends."""

    def only_sockets(*_):
        raise OSError(10038, "An operation was attempted on something that is not a socket")

    def redirect(name, binary):
        stream = io.TextIOWrapper(binary, encoding="cp1252", newline=None if name == "stdin" else "\r\n")
        patch.setattr(sys, name, stream)
        return binary

    monkeypatch.delenv("PYTHONIOENCODING", raising=False)
    with monkeypatch.context() as patch:
        patch.setattr(select, "select", only_sockets)
        yield redirect


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("arguments", [[], ["-"], ["--file", "-"], ["--write"], ["--file", "script"]])
def test_cypher_keeps_its_letters(db_cli, redirect, tmp_path, monkeypatch, encoding, arguments):
    monkeypatch.chdir(tmp_path)
    (script := tmp_path / "script").write_bytes(f"RETURN\r\n'{PLACES}\r\n' AS a;\r\n".encode(encoding))
    with script.open("rb") as file:
        redirect("stdin", file)
        assert db_cli("query", *arguments, "--json").json == [{"a": f"{PLACES}\n"}]


def test_cypher_in_a_code_page_is_refused_and_writes_nothing(db_cli, store, redirect):
    redirect("stdin", io.BytesIO("CREATE (:Town {name: 'Zürich'})".encode("cp850")))
    done = db_cli("query", "--write")
    assert (done.status, done.err) == (2, "Error: Standard input is not UTF-8 text, at byte 23.\n")
    assert store.query("MATCH (n) RETURN n") == []


def test_cypher_comes_through_a_pipe_and_a_silent_pipe_is_not_waited_for(db_cli, redirect, monkeypatch):
    for cypher, printed in (b"RETURN 1 + 1", "2\n"), (b"", "fused-with"):
        reading, writing = os.pipe()
        with os.fdopen(reading, "rb") as pipe, os.fdopen(writing, "wb") as source:
            if source.write(cypher):
                source.close()
            else:
                monkeypatch.setattr(query, "_PIPE_SECONDS", 0.01)
            redirect("stdin", pipe)
            done = db_cli("query")
        assert printed in done.out and ("Nothing came" in done.err) == (not cypher)


def test_results_and_messages_are_utf_8_and_csv_rows_end_once(db_cli, redirect):
    for flags, expected in ([], f"{PLACES}\r\n"), (["--csv"], f"a\r\n{PLACES}\r\n"):
        written = redirect("stdout", io.BytesIO())
        assert db_cli("query", f"RETURN '{PLACES}' AS a", *flags).status == 0
        assert written.getvalue() == expected.encode()
    written = redirect("stderr", io.BytesIO())
    assert db_cli("show", PLACES).status == 2
    assert PLACES.encode() in written.getvalue()


@pytest.mark.parametrize("arguments", [["frame"], ["frame", "--json"], ["classes", "--csv"]])
@pytest.mark.parametrize("buffer_size", [1, 8192])
def test_a_closed_pipe_ends_the_command_quietly(cli, redirect, fan, arguments, buffer_size):
    redirect("stdout", io.BufferedWriter(ClosedPipe(), buffer_size))
    done = cli(*arguments, fan)
    assert (done.status, "Error" in done.err, sys.stdout.closed) == (1, False, True)


def test_other_faults_are_still_named(cli, redirect, monkeypatch):
    monkeypatch.setattr(sys, "stdin", None)
    with monkeypatch.context() as patch:
        patch.setattr(query, "_list_library", ClosedPipe().write)
        assert cli("query").err == f"Error: [Errno 22] {os.strerror(errno.EINVAL)}\n"
    monkeypatch.setattr(ClosedPipe, "code", errno.ENOSPC)
    redirect("stdout", io.BufferedWriter(ClosedPipe()))
    done = cli("query")
    assert done.status == 1 and os.strerror(errno.ENOSPC) in done.err


def test_a_real_closed_pipe_and_an_input_that_stays_open_leave_no_complaint_at_exit():
    pipes = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
    with subprocess.Popen([*COMMAND, "query"], text=True, **pipes) as process:
        process.stdout.close()
        assert process.wait(60) == 1
        assert [line[:12] for line in process.stderr] == ["Nothing came"]
