"""The real command in a process of its own, and waiting for what it does."""

import os
import subprocess
import sys
import time
from contextlib import contextmanager

COMMAND = [sys.executable, "-m", "hyperfuse"]


def hyperfuse(*arguments, env=None, **options):
    environment = os.environ | (env or {})
    return subprocess.run(
        [*COMMAND, *map(str, arguments)], env=environment, capture_output=True, text=True, **options
    )


@contextmanager
def running(*arguments, env, log):
    """A process that writes to the file `log`, and is ended on the way out."""
    with log.open("ab") as output:
        process = subprocess.Popen(
            [*COMMAND, *map(str, arguments)], env=os.environ | env, stdout=output, stderr=output
        )
    try:
        yield process
    finally:
        process.kill()
        process.wait()


def eventually(condition, seconds=120, every=0.05):
    """The deadline only keeps a broken test from hanging."""
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, "the condition never came true"
        time.sleep(every)
    return result
