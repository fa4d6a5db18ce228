"""Finding and ending a server's process.

A process id proves nothing, since the system reuses them. A process counts as the server only if its command
line holds both the home folder and the random token of the recorded launch.
"""

import time
from contextlib import suppress

import psutil

from hyperfuse.errors import DatabaseError
from hyperfuse.local.home import Home, Launch

SHUTDOWN_SECONDS = 120
KILL_SECONDS = 30


def token_argument(launch: Launch) -> str:
    return f"-Dhyperfuse.run={launch.token}"


def home_argument(home: Home) -> str:
    return f"--home-dir={home.root}"


def find(home: Home, launch: Launch) -> psutil.Process | None:
    """The live process of `launch`. The recorded id is a hint: a launcher can die before it records one."""
    marks = {token_argument(launch), home_argument(home)}
    for pid in filter(None, [launch.pid, *psutil.pids()]):
        with suppress(psutil.Error):
            process = psutil.Process(pid)
            if marks <= set(process.cmdline()):
                return process
    return None


def is_alive(process: psutil.Process) -> bool:
    try:
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def end(process: psutil.Process) -> None:
    """Ask the process to shut down, or else kill it. psutil checks for a reused id before each signal."""
    for signal, seconds in (process.terminate, SHUTDOWN_SECONDS), (process.kill, KILL_SECONDS):
        try:
            signal()
        except psutil.NoSuchProcess:
            return
        except psutil.AccessDenied as error:
            raise DatabaseError(
                f"The local Neo4j, process {process.pid}, belongs to another user."
            ) from error
        if _ends_within(process, seconds):
            return
    raise DatabaseError(f"The local Neo4j, process {process.pid}, is still there after being killed.")


def _ends_within(process: psutil.Process, seconds: float) -> bool:
    """Unlike `Process.wait`, this accepts a zombie, which in a container may never be reaped."""
    deadline = time.monotonic() + seconds
    while is_alive(process):
        if time.monotonic() > deadline:
            return False
        time.sleep(0.05)
    return True
