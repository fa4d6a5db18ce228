"""Excel workbooks."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from hyperfuse_core.errors import InputError, brief
from hyperfuse_core.formats.format import Format
from hyperfuse_core.formats.options import TABLE_OPTIONS, Options
from hyperfuse_core.formats.tables.cells import cell_id
from hyperfuse_core.formats.tables.grid import Row, grid_table
from hyperfuse_core.formats.tables.table import Table
from hyperfuse_core.formats.text.source import Source, check_decompressed_size
from hyperfuse_core.limits import check_cell_count

_MAX_ROWS = 1_048_576  # of a sheet, in Excel
_MAX_EXACT = 10**15  # Excel keeps 15 digits of a number


def read_xlsx(source: Source, options: Options) -> Table:
    try:
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions, which hold no cells
            title, rows = _sheet(source, options.sheet)
    except InputError:
        raise
    except Exception as error:  # openpyxl passes on whatever zip, XML or its own classes raise
        raise InputError(f"This is not an .xlsx workbook, or it is damaged: {brief(error)}.") from error
    description = f"sheet {title!r} of a workbook"
    return grid_table(rows, options, description=description, unit="row", assume=source.assume)


def xlsx_bytes(columns: Mapping[str, Sequence[Any]]) -> bytes:
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE

    rows = list(zip(*columns.values(), strict=True))
    if len(rows) >= _MAX_ROWS:
        raise InputError(
            f"A sheet cannot hold {len(rows):,} rows and a header. Write CSV or Parquet instead."
        )
    for value in (value for row in rows for value in row if isinstance(value, str)):
        if ILLEGAL_CHARACTERS_RE.search(value):
            raise InputError(f"A workbook cannot hold the text {brief(value)}. Write Parquet or HIF instead.")
    workbook = Workbook(write_only=True)
    sheet = workbook.create_sheet("hyperfuse")

    def cell(value: Any) -> Any:
        if not isinstance(value, str) and abs(value or 0) < _MAX_EXACT:
            return value
        text = WriteOnlyCell(sheet, str(value))
        text.data_type = "s"  # or "=..." would be a formula, and "#N/A" an error
        return text

    for row in [tuple(columns), *rows]:
        sheet.append(list(map(cell, row)))
    stream = io.BytesIO()
    workbook.save(stream)
    return stream.getvalue()


def _sheet(source: Source, wanted: str | int | None) -> tuple[str, list[tuple[int, Row]]]:
    """The title and rows of the sheet asked for, or else of the first visible one that holds a table."""
    from openpyxl import load_workbook

    with zipfile.ZipFile(io.BytesIO(source.data)) as archive:
        check_decompressed_size(sum(part.file_size for part in archive.infolist()))
        if not any(name.startswith("xl/") for name in archive.namelist()):
            raise InputError("This zip archive is not an .xlsx workbook. Unpack it, or save it as .xlsx.")
    sheets = load_workbook(
        io.BytesIO(source.data), read_only=True, data_only=True, keep_links=False
    ).worksheets
    if wanted is not None:
        sheet = sheets[_find_sheet([each.title for each in sheets], str(wanted))]
        return sheet.title, list(_rows(sheet))
    filled = [sheet for sheet in sheets if next(_rows(sheet), None)]
    if not filled:
        raise InputError("There is nothing to frame: every sheet is empty.")
    visible = [sheet for sheet in filled if sheet.sheet_state == "visible"] or filled
    tables = (sheet for sheet in visible if any(sum(map(bool, row)) > 1 for _, row in _rows(sheet)))
    sheet = next(tables, visible[0])
    if others := [repr(other.title) for other in filled if other is not sheet]:
        source.assume(f"Only the sheet {sheet.title!r} was read. --sheet picks another: {', '.join(others)}.")
    return sheet.title, list(_rows(sheet))


def _find_sheet(titles: list[str], wanted: str) -> int:
    for names in (
        titles,
        [title.strip().casefold() for title in titles],
        map(str, range(1, len(titles) + 1)),
    ):
        for at, name in enumerate(names):
            if name in (wanted, wanted.strip().casefold()):
                return at
    raise InputError(f"There is no sheet {wanted!r}. The sheets are: {', '.join(map(repr, titles))}.")


def _rows(sheet: Any) -> Iterator[tuple[int, Row]]:
    """The rows that hold anything, as text."""
    sheet.reset_dimensions()  # some programs record them wrongly, which would cut the sheet short
    cell_count = 0
    for number, cells in enumerate(sheet.iter_rows(), 1):
        if number > _MAX_ROWS:
            raise InputError(
                f"The sheet {sheet.title!r} goes past row {_MAX_ROWS:,}, the last that Excel has."
            )
        check_cell_count(cell_count := cell_count + len(cells))
        if any(row := tuple(map(_text, cells))):
            yield number, row


def _text(cell: Any) -> str:
    """What the cell shows: 17 for 17.0, and 007 for 7 in the format 000."""
    value = cell.value
    if value is None:
        return ""
    if type(value) not in (int, float):
        return str(cell_id(value) or "")
    if value % 1:
        return str(value)
    padding = cell.number_format if re.fullmatch("0+", cell.number_format) else ""
    return (
        f"{value:.15g}"
        if isinstance(value, float) and abs(value) > 2**53
        else str(int(value)).zfill(len(padding))
    )


FORMATS = [
    Format(name="xlsx", title="Excel workbook", read=read_xlsx, options=(*TABLE_OPTIONS, "header", "sheet"))
]
