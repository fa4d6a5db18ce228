"""Results go to standard output, and all else to standard error. Users' text never acts on the terminal."""

import json
import logging
import re
import shutil
import sys
import textwrap
import warnings
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import Any

from hyperfuse.cli.progress_display import display
from hyperfuse.cli.spelling import spell_record, with_flags
from hyperfuse_core import progress
from hyperfuse_core.formats.text.jsonable import jsonable

_CONTROL = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]")


def harmless(text: str) -> str:
    """Return the text with its control characters escaped, except for line ends."""
    return _CONTROL.sub(lambda control: ascii(control[0])[1:-1], text)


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
    with suppress(OSError, ValueError):  # a message must get out though standard output is broken or closed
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


def print_json_or_text(as_json: bool, value: Any, text: str) -> None:
    if as_json:
        print_json(value)
    else:
        print_result(text)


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


class _MessageHandler(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        print_message(self.format(record))


@contextmanager
def showing_progress_and_warnings() -> Iterator[None]:
    """Print the library's progress, logged warnings and Python warnings to standard error."""
    logging.getLogger().addHandler(handler := _MessageHandler(logging.WARNING))
    handler.addFilter(logging.Filter("hyperfuse"))
    handler.addFilter(spell_record)
    try:
        with progress.listening(display.report), warnings.catch_warnings():
            warnings.showwarning = lambda text, *_, **__: logging.getLogger("hyperfuse").warning("%s", text)
            yield
    finally:
        display.clear()
        logging.getLogger().removeHandler(handler)
