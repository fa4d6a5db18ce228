"""Workbooks of Excel 97 to 2003, through xlrd."""

import io
from collections.abc import Iterator
from functools import partial
from typing import Any

from hyperfuse_core.errors import InputError, refusing
from hyperfuse_core.formats.registry import reads
from hyperfuse_core.formats.tables import workbook
from hyperfuse_core.formats.tables.grid import Row
from hyperfuse_core.formats.tables.table import Table
from hyperfuse_core.formats.tables.workbook import Merge, Sheet, cell_text, sheet_table
from hyperfuse_core.formats.text.source import Source
from hyperfuse_core.messages import option


def _is_compound_file(source: Source) -> bool:
    return source.data.startswith(b"\xd0\xcf\x11\xe0")


@reads("xls", "Excel 97-2003 workbook", ".xls", options=workbook.OPTIONS, signature=_is_compound_file)
def read_xls(source: Source) -> Table:
    """Read one sheet, with each cell as the workbook shows it."""
    import xlrd

    if source.head:
        raise InputError(
            f"This is text, not an .xls workbook. If it is a table, give {option('format', 'csv')}."
        )
    with refusing("This is not an .xls workbook, or it is damaged"):
        records = _workbook_stream(source.data) if _is_compound_file(source) else source.data
        book = xlrd.open_workbook(
            file_contents=records, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
        )
        sheets = [
            Sheet(each.name, not each.visibility, partial(_rows, each), partial(_merges, each))
            for each in book.sheets()
        ]
        return sheet_table(sheets, source)


def _workbook_stream(data: bytes) -> bytes:
    """Return the workbook's records, from the compound file that holds them."""
    from xlrd.compdoc import CompDoc

    container = CompDoc(data, logfile=io.StringIO())
    entries = {entry.name.lower(): entry for entry in container.dirlist}
    if "encryptedpackage" in entries:
        raise InputError(workbook.PROTECTED)
    name = next((name for name in ("workbook", "book") if name in entries), None)
    if name is None:
        raise InputError("This is an office document, but no workbook. Save its table as CSV.")
    if entries[name].tot_size < container.min_size_std_stream:  # xlrd would follow a loop there for ever
        sector, seen = entries[name].first_SID, set()
        while sector >= 0:
            if sector in seen:
                raise ValueError("its sectors form a loop")
            seen.add(sector)
            sector = container.SSAT[sector]
    return bytes(container.get_named_stream(name))


def _rows(sheet: Any) -> Iterator[tuple[int, Row]]:
    for at in range(sheet.nrows):
        yield at + 1, tuple(_text(cell, sheet.book) for cell in sheet.row(at))


def _merges(sheet: Any) -> Iterator[Merge]:
    return ((column, top + 1, stop) for top, stop, column, _ in sheet.merged_cells)


def _text(cell: Any, book: Any) -> str:
    import xlrd

    match cell.ctype:
        case xlrd.XL_CELL_NUMBER:
            style = book.format_map.get(book.xf_list[cell.xf_index].format_key)
            return cell_text(cell.value, (style and style.format_str) or "")
        case xlrd.XL_CELL_DATE if 0 <= cell.value < 2_900_000:  # beyond, the year would have five digits
            moment = xlrd.xldate_as_datetime(cell.value, book.datemode)
            return cell_text(moment.time() if cell.value < 1 else moment)
        case xlrd.XL_CELL_BOOLEAN:
            return cell_text(bool(cell.value))
        case xlrd.XL_CELL_ERROR:
            return str(xlrd.error_text_from_code[cell.value])
    return cell_text(cell.value)
