"""What the formats of workbooks share: choosing a sheet, merged cells, and numbers as they are shown."""

import re
from bisect import bisect_left
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from hyperfuse_core.errors import InputError
from hyperfuse_core.formats.options import TABLE_OPTIONS
from hyperfuse_core.formats.tables.cells import cell_id
from hyperfuse_core.formats.tables.grid import Row, grid_table
from hyperfuse_core.formats.tables.table import Table
from hyperfuse_core.formats.text.source import Source
from hyperfuse_core.limits import check_cell_count
from hyperfuse_core.messages import option

PROTECTED = "This workbook is protected by a password. Save a copy without one."
OPTIONS = (*TABLE_OPTIONS, "header", "header_row", "sheet")
MAX_ROWS, MAX_COLUMNS = 1_048_576, 16_384  # of a sheet, in Excel and in LibreOffice


Merge = tuple[int, int, int]  # cells merged down a column: the column from 0, the first and last row from 1


class Sheet(NamedTuple):
    """A sheet, whose rows (numbered from 1) and merged cells are read only if they are wanted."""

    title: str
    visible: bool
    rows: Callable[[], Iterable[tuple[int, Row]]]
    merges: Callable[[], Iterable[Merge]]


def sheet_table(sheets: Sequence[Sheet], source: Source) -> Table:
    """Return the table in the sheet that the options name, or else in the first visible one that has one."""
    titles, wanted = [each.title for each in sheets], source.options.sheet
    sheet = _default_sheet(sheets, source) if wanted is None else sheets[_find(titles, wanted)]
    rows = _with_merges(list(_filled_rows(sheet)), sheet.merges())
    return replace(grid_table(source, f"sheet {sheet.title!r} of a workbook", rows, "row"), sheets=titles)


def cell_text(value: object, number_format: str = "") -> str:
    """Return what a cell shows: 17 for 17.0, and 007 for 7 in the format 000."""
    if not isinstance(value, int | float) or isinstance(value, bool):
        return str(cell_id(value) or "").replace("\r\n", "\n")
    if value % 1:
        return str(value)
    if isinstance(value, float) and abs(value) > 2**53:
        return f"{value:.15g}"
    return str(int(value)).zfill(len(number_format) if re.fullmatch("0{1,255}", number_format) else 0)


def _filled_rows(sheet: Sheet) -> Iterator[tuple[int, Row]]:
    cell_count = 0
    for number, row in sheet.rows():
        if number > MAX_ROWS:
            raise InputError(f"The sheet {sheet.title!r} goes past row {MAX_ROWS:,}, the last that there is.")
        check_cell_count(cell_count := cell_count + len(row))
        if any(row):
            yield number, row


def _default_sheet(sheets: Sequence[Sheet], source: Source) -> Sheet:
    filled = [sheet for sheet in sheets if next(_filled_rows(sheet), None)]
    if not filled:
        raise InputError("There is nothing to frame: every sheet is empty.")
    visible = [sheet for sheet in filled if sheet.visible] or filled
    tables = (sheet for sheet in visible if any(sum(map(bool, row)) > 1 for _, row in _filled_rows(sheet)))
    sheet = next(tables, visible[0])
    if others := ", ".join(repr(other.title) for other in filled if other is not sheet):
        source.assume(f"Only the sheet {sheet.title!r} was read. {option('sheet')} picks another: {others}.")
    return sheet


def _find(titles: list[str], wanted: str) -> int:
    numbers = [str(at + 1) for at in range(len(titles))]
    for names in (titles, [title.strip().casefold() for title in titles], numbers):
        for at, name in enumerate(names):
            if name in (wanted, wanted.strip().casefold()):
                return at
    raise InputError(f"There is no sheet {wanted!r}. The sheets are: {', '.join(map(repr, titles))}.")


def _with_merges(rows: list[tuple[int, Row]], merges: Iterable[Merge]) -> list[tuple[int, Row]]:
    """Return the rows with the value of merged cells in each row that they span."""
    numbers, cell_count = [number for number, _ in rows], 0
    for column, first_row, last_row in merges:
        top, stop = bisect_left(numbers, first_row), bisect_left(numbers, last_row + 1)
        if top < stop and numbers[top] == first_row and column < len(rows[top][1]):
            check_cell_count(cell_count := cell_count + (stop - top) * (column + 1))
            for at in range(top + 1, stop):
                row = rows[at][1] + ("",) * (column + 1 - len(rows[at][1]))
                rows[at] = numbers[at], (*row[:column], rows[top][1][column], *row[column + 1 :])
    return rows
