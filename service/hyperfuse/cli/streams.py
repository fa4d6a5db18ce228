"""Standard input and output that behave alike on Linux, macOS and Windows.

Left to itself, Python on Windows reads and writes a pipe or a file in the ANSI code page, cannot `select` on
one, and reports a closed pipe as EINVAL.
"""

import codecs
import io
import os
import sys
from contextlib import suppress
from queue import Empty, SimpleQueue
from threading import Thread

_SIGNS = str.maketrans({"→": "->", "≤": "<=", "–": "-", "…": "~"})


def set_output_encoding() -> None:
    """Write UTF-8 to a pipe or a file, unless PYTHONIOENCODING says otherwise. No character is an error."""
    codecs.register_error("hyperfuse", _in_ascii)
    for stream in sys.stdout, sys.stderr:
        if isinstance(stream, io.TextIOWrapper):
            chosen = stream.isatty() or os.environ.get("PYTHONIOENCODING")
            stream.reconfigure(encoding=None if chosen else "utf-8", errors="hyperfuse")


def _in_ascii(error: UnicodeError) -> tuple[str, int]:
    """A codec's error handler. Where the encoding lacks them, it spells our signs and escapes other text."""
    assert isinstance(error, UnicodeEncodeError)
    text = error.object[error.start : error.end].translate(_SIGNS)
    return text.encode("ascii", "backslashreplace").decode(), error.end


def close_output_if_broken() -> bool:
    """Close standard output if it takes no more writes, so that Python does not complain of it at exit."""
    try:
        print(flush=True)
    except OSError:
        with suppress(OSError):
            sys.stdout.close()
    return sys.stdout.closed


def read_input(seconds: float) -> bytes | None:
    """Return all of standard input, or None if it neither begins nor ends within that time."""
    first: SimpleQueue[bytes] = SimpleQueue()
    # A thread that is still waiting at exit must not hold the lock of the buffered stream.
    unbuffered = getattr(sys.stdin.buffer, "raw", sys.stdin.buffer)

    def read_first() -> None:
        try:
            first.put(unbuffered.read(1) or b"")
        except OSError:  # as under nohup, which opens it for writing only
            first.put(b"")

    Thread(target=read_first, daemon=True).start()
    try:
        start = first.get(timeout=seconds)
    except Empty:
        return None
    return start and start + sys.stdin.buffer.read()
