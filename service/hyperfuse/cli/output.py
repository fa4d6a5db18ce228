"""Results go to standard output, and all else to standard error. Users' text never acts on the terminal."""

import json
import shutil
import sys
import textwrap
from collections.abc import Iterable, Sequence
from typing import Any

from hyperfuse.cli.spelling import with_flags
from hyperfuse.cli.terminal import display, harmless
from hyperfuse_core.formats.text.jsonable import jsonable


def print_result(text: str = "") -> None:
    """Print to standard output."""
    display.clear()
    print(harmless(text))


def print_paragraph(text: str, indent: str = "") -> None:
    """Print a paragraph, wrapped if standard output is a terminal."""
    width = terminal_width()
    wrapped = width and textwrap.fill(
        text, min(width, 100), initial_indent=indent, subsequent_indent=indent, break_on_hyphens=False
    )
    print_result(wrapped or indent + text)


def print_message(text: str) -> None:
    """Print a message to standard error, with its options spelled as flags."""
    display.clear()
    if not sys.stdout.closed:
        sys.stdout.flush()  # keeps the order where both streams go to one file
    print(harmless(with_flags(text)), file=sys.stderr, flush=True)


def note(text: str) -> None:
    print_message(f"Note: {with_flags(text)}")


def print_json(value: Any) -> None:
    """Print valid JSON, in which NaN and the infinities are null."""
    try:
        text = json.dumps(value, default=jsonable, allow_nan=False)
    except ValueError:  # converting every value first is slow, and seldom needed
        text = json.dumps(jsonable(value), allow_nan=False)
    display.clear()
    print(text)


def print_csv(columns: Sequence[str], rows: Iterable[Iterable[Any]]) -> None:
    from hyperfuse.store.views.values import as_csv

    text = as_csv(columns, rows)
    if sys.stdout.isatty():
        print_result(text.replace("\r\n", "\n").removesuffix("\n"))
    else:  # as bytes, since Windows would turn each \r\n into \r\r\n
        sys.stdout.flush()
        sys.stdout.buffer.write(text.encode(errors="backslashreplace"))


def terminal_width() -> int | None:
    """Return the number of columns, or None if standard output is not a terminal."""
    return shutil.get_terminal_size().columns if sys.stdout.isatty() else None


tell, tell_wrapped, say = print_result, print_paragraph, print_message
