"""Compiled code: its disk cache, in new processes that run a copy of the core, and Ctrl-C inside it."""

import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pytest

import hyperfuse_core
from hyperfuse_core.framing.frame_list import frames
from hyperfuse_core.hypergraph import from_rows
from hyperfuse_core.kernel.hashing import scramble
from hyperfuse_core.paper.generators import random_rows

HASH = """
from hyperfuse_core.kernel.probe import probe
print(probe(1))
"""
PROBE = """
from hyperfuse_core.kernel.hashing import scramble
from hyperfuse_core.kernel.jit import compiled

@compiled
def probe(value):
    return scramble(value)
"""
FULL_DISK = """
import shutil
shutil.disk_usage = lambda path, real=shutil.disk_usage: real(path)._replace(free=0)
"""


@pytest.fixture
def copy(tmp_path):
    ignored = shutil.ignore_patterns("__pycache__")
    copy = shutil.copytree(Path(hyperfuse_core.__file__).parent, tmp_path / "hyperfuse_core", ignore=ignored)
    (copy / "kernel" / "probe.py").write_text(PROBE)
    return copy


def run(copy, script):
    """Run with the copy as the only place for a cache: the home folder lies under a plain file."""
    nowhere = str(copy / "py.typed" / "home")
    env = os.environ | {"PYTHONPATH": str(copy.parent), "HOME": nowhere, "XDG_CACHE_HOME": nowhere}
    env.pop("NUMBA_CACHE_DIR", None)
    done = subprocess.run(
        [sys.executable, "-c", script], env=env, capture_output=True, text=True, check=False
    )
    assert done.returncode == 0, done.stderr
    return done


@pytest.mark.skipif(sys.platform == "win32", reason="Windows does not find the user's cache through HOME")
@pytest.mark.parametrize("full_disk", [False, True])
def test_compiled_code_runs_where_no_cache_can_be_written(copy, full_disk):
    for package in [] if full_disk else list(copy.rglob("__init__.py")):
        package.with_name("__pycache__").touch()  # a file in the folder's place stops even root
    done = run(copy, FULL_DISK * full_disk + HASH)
    assert done.stdout == f"{scramble(1)}\n"
    assert done.stderr.count("NUMBA_CACHE_DIR") == 1
    assert not list(copy.parent.rglob("*.nbi"))


def test_the_cache_is_reused_until_a_helper_in_another_file_changes(copy):
    first, second = run(copy, HASH), run(copy, HASH)
    assert "Compiling" in first.stderr and (second.stdout, second.stderr) == (first.stdout, "")
    hashing = copy / "kernel" / "hashing.py"
    hashing.write_text(hashing.read_text().replace("0x9E3779B97F4A7C15", "0x9E3779B97F4A7C17 + 0"))
    assert run(copy, HASH).stdout != first.stdout


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no timer of processor time")
def test_an_interrupt_inside_compiled_code_stays_an_interrupt():
    hypergraph = from_rows(random_rows(20_000, 6, seed=1))
    expected = frames(hypergraph).frame_edge_count
    before = signal.signal(signal.SIGVTALRM, signal.default_int_handler)
    try:
        for milliseconds in range(1, 30):
            with pytest.raises(KeyboardInterrupt):
                signal.setitimer(signal.ITIMER_VIRTUAL, milliseconds / 1000)
                for _ in range(100):
                    assert frames(hypergraph).frame_edge_count == expected
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, before)
