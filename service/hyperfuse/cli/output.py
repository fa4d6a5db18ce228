"""Results go to standard output, and all else to standard error. Users' text never acts on the terminal."""

import json
import re
import sys
from collections.abc import Iterable, Sequence
from datetime import date, datetime, time
from typing import Any

from hyperfuse.cli.terminal import display

_CONTROL = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]")


def tell(text: str = "") -> None:
    display.clear()
    print(_harmless(text))


def say(text: str) -> None:
    display.clear()
    print(_harmless(text), file=sys.stderr, flush=True)


def print_json(value: Any) -> None:
    display.clear()
    print(json.dumps(value, default=_as_text))


def print_table(headings: Sequence[str], rows: Iterable[Sequence[Any]], indent: str = "") -> None:
    """Columns of numbers are set to the right. Nothing is cut or wrapped, so that rows can be piped."""
    from rich.cells import cell_len

    values = list(rows)
    lines = [[_harmless(cell(value)).replace("\n", r"\n") for value in row] for row in [headings, *values]]
    widths = [max(map(cell_len, column)) for column in zip(*lines, strict=True)]
    numeric = [
        all(row[at] is None or type(row[at]) in (int, float, Number) for row in values)
        for at in range(len(widths))
    ]
    display.clear()
    for line in lines:
        gaps = [" " * (width - cell_len(text)) for text, width in zip(line, widths, strict=True)]
        padded = [
            gap + text if right else text + gap for text, gap, right in zip(line, gaps, numeric, strict=True)
        ]
        print(indent + "  ".join(padded).rstrip())


class Number(str):
    """A number that is already formatted."""


def cell(value: Any) -> str:
    if isinstance(value, list | dict | bool):
        return json.dumps(value, ensure_ascii=False, default=_as_text)
    return "" if value is None else _as_text(value)


def _as_text(value: Any) -> str:
    return value.isoformat() if isinstance(value, datetime | date | time) else str(value)


def _harmless(text: str) -> str:
    return _CONTROL.sub(lambda control: ascii(control[0])[1:-1], text)
