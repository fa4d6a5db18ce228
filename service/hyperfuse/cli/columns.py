"""Print rows in columns: fitted to a terminal's width, and whole anywhere else."""

import json
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date, datetime, time
from itertools import accumulate
from typing import Any

from hyperfuse.cli.output import harmless, print_message, print_result, terminal_width
from hyperfuse_core.formats.text.jsonable import jsonable

_GAP = "  "
_NARROWEST = 12  # a column of text is cut no further than this


class Number(str):
    """A number that is already formatted. It is set to the right, and never cut."""


@dataclass(frozen=True)
class Listing:
    """Some of `total` items. Where they do not fit, fewer are shown and the rest are counted."""

    items: Sequence[str]
    total: int

    def first(self, count: int) -> str:
        shown = self.items[:count]
        more = f" and {self.total - len(shown):,} more" if self.total > len(shown) else ""
        return ", ".join(shown) + more


def cell(value: Any) -> str:
    """Return a value as text."""
    if isinstance(value, Listing):
        return value.first(value.total)
    if isinstance(value, list | dict | bool):
        return json.dumps(value, ensure_ascii=False, default=jsonable)
    if isinstance(value, date | time | bytes | bytearray):
        return str(jsonable(value))
    return "" if value is None else str(value)


def clock_time(moment: datetime) -> str:
    """Return a time as the local clock shows it, to the second."""
    return f"{moment.astimezone():%Y-%m-%d %H:%M:%S}"


def print_table(headings: Sequence[str], rows: Iterable[Sequence[Any]], indent: str = "") -> None:
    """Print a line for each row. To fit a terminal, long text is cut, then the last columns go."""
    values = [headings, *rows]
    lines = [[_one_line(cell(value)) for value in row] for row in values]
    natural = [max(map(_width, column)) for column in zip(*lines, strict=True)]
    numeric = [
        all(row[at] is None or type(row[at]) in (int, float, Number) for row in values[1:])
        for at in range(len(natural))
    ]
    room = terminal_width()
    widths = natural if room is None else _fitted_widths(natural, numeric, room - len(indent))
    lost = len(widths) < len(natural)
    for row, line in zip(values, lines, strict=True):
        padded = []
        for value, text, width, right in zip(row, line, widths, numeric, strict=False):
            if _width(text) > width:
                text, lost = _shortened(value, text, width), lost or not isinstance(value, Listing)
            gap = " " * (width - _width(text))
            padded.append(gap + text if right else text + gap)
        print_result(indent + _GAP.join(padded).rstrip())
    if lost:
        print_message(f"{indent}(Cut to fit. Add | cat for whole rows.)")


def _fitted_widths(natural: list[int], numeric: list[bool], room: int) -> list[int]:
    """Return the widths of as many columns as fit, with the widest text cut first."""

    def capped(cap: int) -> list[int]:
        return [width if fixed else min(width, cap) for width, fixed in zip(natural, numeric, strict=True)]

    ends = accumulate(width + len(_GAP) for width in capped(_NARROWEST))
    count = sum(end - len(_GAP) <= room for end in ends)
    for cap in range(room, _NARROWEST - 1, -1) if count else ():
        if sum(widths := capped(cap)[:count]) + len(_GAP) * (count - 1) <= room:
            return widths
    return capped(max(room, 1))[:1]


def _shortened(value: Any, text: str, width: int) -> str:
    from rich.cells import set_cell_size

    if isinstance(value, Listing):
        for count in range(min(len(value.items), width // 3), 0, -1):
            if _width(text := _one_line(value.first(count))) <= width:
                return text
    return set_cell_size(text, width - 1) + "…"


def _one_line(text: str) -> str:
    return harmless(text).replace("\n", r"\n")


def _width(text: str) -> int:
    if text.isascii():
        return len(text)
    from rich.cells import cell_len

    return cell_len(text)
