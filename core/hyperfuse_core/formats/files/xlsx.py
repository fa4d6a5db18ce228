"""Excel workbooks, transitional and strict, through openpyxl."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from typing import Any

from hyperfuse_core.errors import InputError, brief, refusing
from hyperfuse_core.formats.registry import reads
from hyperfuse_core.formats.tables import workbook
from hyperfuse_core.formats.tables.cells import UNSAVED_FORMULA
from hyperfuse_core.formats.tables.grid import Row
from hyperfuse_core.formats.tables.table import Table
from hyperfuse_core.formats.tables.workbook import Merge, Sheet, cell_text, sheet_table
from hyperfuse_core.formats.text.source import Source
from hyperfuse_core.formats.text.unpacking import zip_names, zip_parts

_MAX_EXACT = 10**15  # Excel keeps 15 digits of a number
_STRICT_NAMESPACE = re.compile(rb'(?<=["\'])http://purl\.oclc\.org/ooxml/(spreadsheetml|officeDocument)/')
_ESCAPE = re.compile(r"_x([0-9A-Fa-f]{4})_")  # of a character that XML cannot hold, or of an underscore
_MERGE = re.compile(rb"<(?:\w+:)?mergeCell\s+ref=.([A-Z]{1,3})(\d+):[A-Z]+(\d+)")
_FORMULA = re.compile(rb"<(?:\w+:)?f[\s/>]")


def _is_xlsx(source: Source) -> bool:
    return "xl/workbook.xml" in zip_names(source.data)


@reads("xlsx", "Excel workbook", ".xlsx", ".xlsm", options=workbook.OPTIONS, signature=_is_xlsx)
def read_xlsx(source: Source) -> Table:
    """Read one sheet, with each cell as the workbook shows it."""
    from openpyxl import load_workbook

    # openpyxl warns about styles and extensions, which hold no cells.
    with (
        refusing("This is not an .xlsx workbook, or it is damaged"),
        warnings.catch_warnings(action="ignore"),
    ):
        parts = zip_parts(source.data)
        archive = _for_openpyxl(parts) or source.data
        never_calculated = re.search(rb"fullCalcOnLoad=.(?:1|true)", parts.get("xl/workbook.xml", b""))

        @cache
        def worksheets(formulas: bool) -> Any:
            file = io.BytesIO(archive)
            return load_workbook(file, read_only=True, data_only=not formulas, keep_links=False).worksheets

        def sheet(at: int) -> Sheet:
            values = worksheets(False)[at]
            xml = parts[values._worksheet_path]
            formulas = worksheets(True)[at] if _FORMULA.search(xml) else None
            unsaved = cache(lambda: _unsaved(values, formulas, bool(never_calculated)) if formulas else {})
            visible = values.sheet_state == "visible"
            return Sheet(values.title, visible, lambda: _rows(values, unsaved()), lambda: _merges(xml))

        return sheet_table(list(map(sheet, range(len(worksheets(False))))), source)


def xlsx_bytes(columns: Mapping[str, Sequence[Any]]) -> bytes:
    """Return the columns as a workbook in which no cell is a formula."""
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE

    rows = list(zip(*columns.values(), strict=True))
    if len(rows) >= workbook.MAX_ROWS:
        raise InputError(f"A sheet cannot hold {len(rows):,} rows and a header. Write CSV or Parquet.")
    book = Workbook(write_only=True)
    sheet = book.create_sheet("hyperfuse")

    def cell(value: Any) -> Any:
        if value is None or (isinstance(value, int | float) and abs(value) < _MAX_EXACT):
            return value
        if ILLEGAL_CHARACTERS_RE.search(str(value)):
            raise InputError(f"A workbook cannot hold the text {brief(value)}. Write Parquet or HIF instead.")
        text = WriteOnlyCell(sheet, re.sub(r"_(?=x[0-9A-Fa-f]{4}_)", "_x005F_", str(value)))
        text.data_type = "s"  # or "=..." would be a formula, and "#N/A" an error
        return text

    for row in [list(map(cell, row)) for row in [columns, *rows]]:  # all are checked before one is written
        sheet.append(row)
    book.save(stream := io.BytesIO())
    return stream.getvalue()


def _for_openpyxl(parts: dict[str, bytes]) -> bytes | None:
    """Return the archive in a form that openpyxl reads rightly, or None if it is in one already.

    openpyxl knows only the transitional namespaces. It also undoes `_x005F_` in shared text, and no other
    escape, so that one is hidden from it in lower case.
    """
    strict = b"purl.oclc.org/ooxml" in parts.get("xl/workbook.xml", b"")
    if not strict and b"_x005F_" not in parts.get("xl/sharedStrings.xml", b""):
        return None
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        for name, xml in parts.items():
            xml = _STRICT_NAMESPACE.sub(rb"http://schemas.openxmlformats.org/\1/2006/", xml)
            archive.writestr(name, xml.replace(b"_x005F_", b"_x005f_"))
    return stream.getvalue()


def _cells(sheet: Any) -> Iterator[tuple[int, Sequence[Any]]]:
    sheet.reset_dimensions()  # some programs record them wrongly, which would cut the sheet short
    return zip(range(1, workbook.MAX_ROWS + 2), sheet.iter_rows(), strict=False)


def _rows(sheet: Any, unsaved: Mapping[int, set[int]]) -> Iterator[tuple[int, Row]]:
    for number, cells in _cells(sheet):
        row = tuple(map(_text, cells))
        if number in unsaved:
            row = tuple(UNSAVED_FORMULA if at in unsaved[number] else text for at, text in enumerate(row))
        yield number, row


def _text(cell: Any) -> str:
    value = cell.value
    if isinstance(value, str) and "_x" in value:
        value = _ESCAPE.sub(lambda found: chr(int(found[1], 16)), value)
        value = value.encode("utf-16", "surrogatepass").decode("utf-16", "surrogatepass")  # joins pairs
    return cell_text(value, cell.number_format if type(value) in (int, float) else "")


def _unsaved(values: Any, formulas: Any, never_calculated: bool) -> dict[int, set[int]]:
    """Return, by row, the columns of the formulas that have no saved value.

    A program that calculates nothing saves no value, or else 0 for every formula, and asks for a calculation.
    """
    saved = [
        (number, at, cell)
        for (number, cells), (_, twins) in zip(_cells(values), _cells(formulas), strict=True)
        for at, (cell, twin) in enumerate(zip(cells, twins, strict=True))
        if twin.data_type == "f"
    ]
    placeholders = never_calculated and all(cell.value == 0 for _, _, cell in saved)
    unsaved: dict[int, set[int]] = {}
    for number, at, cell in saved:
        if placeholders or (cell.value is None and cell.data_type != "str"):
            unsaved.setdefault(number, set()).add(at)
    return unsaved


def _merges(xml: bytes) -> Iterator[Merge]:
    from openpyxl.utils import column_index_from_string

    for letters, first, last in _MERGE.findall(xml, max(xml.rfind(b"sheetData>"), 0)):
        yield (column_index_from_string(letters.decode()) - 1, int(first), int(last))
