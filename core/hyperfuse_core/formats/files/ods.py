"""OpenDocument spreadsheets, as LibreOffice saves them."""

import datetime
import io
import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element, iterparse

from hyperfuse_core import limits
from hyperfuse_core.errors import InputError, refusing
from hyperfuse_core.formats.registry import reads
from hyperfuse_core.formats.tables import workbook
from hyperfuse_core.formats.tables.cells import UNSAVED_FORMULA
from hyperfuse_core.formats.tables.grid import Row
from hyperfuse_core.formats.tables.table import Table
from hyperfuse_core.formats.tables.workbook import Merge, Sheet, cell_text, sheet_table
from hyperfuse_core.formats.text.source import Source
from hyperfuse_core.formats.text.unpacking import zip_names, zip_parts

_OFFICE, _STYLE, _TABLE, _TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("office", "style", "table", "text")
)
_MEDIA_TYPE = b"application/vnd.oasis.opendocument.spreadsheet"


def _is_ods(source: Source) -> bool:
    return "mimetype" in zip_names(source.data) and _MEDIA_TYPE in zip_parts(source.data)["mimetype"]


@reads("ods", "OpenDocument spreadsheet", ".ods", options=workbook.OPTIONS, signature=_is_ods)
def read_ods(source: Source) -> Table:
    """Read one sheet, with each cell as the workbook shows it."""
    with refusing("This is not an .ods workbook, or it is damaged"):
        parts = zip_parts(source.data)
        if b"encryption-data" in parts.get("META-INF/manifest.xml", b""):
            raise InputError(workbook.PROTECTED)
        return sheet_table(list(_sheets(parts["content.xml"])), source)


def _sheets(xml: bytes) -> Iterator[Sheet]:
    hidden_styles = set()
    rows: list[tuple[int, Row]] = []
    merges: list[Merge] = []
    number, cell_count = 1, 0
    for _, element in iterparse(io.BytesIO(xml)):
        if element.tag == _TABLE + "table-row":
            row = _row(element, number, merges)
            repeats = _count(element, _TABLE + "number-rows-repeated", workbook.MAX_ROWS)
            if row:  # empty rows, repeated a million times, fill a sheet to its end
                limits.check_cell_count(cell_count := cell_count + repeats * len(row))
                rows += [(at, row) for at in range(number, min(number + repeats, workbook.MAX_ROWS + 2))]
            number += repeats
            element.clear()
        elif element.tag == _TABLE + "table":
            visible = element.get(_TABLE + "style-name") not in hidden_styles
            yield Sheet(element.get(_TABLE + "name", ""), visible, rows.__iter__, merges.__iter__)
            rows, merges, number = [], [], 1
        elif element.tag == _STYLE + "style" and any(e.get(_TABLE + "display") == "false" for e in element):
            hidden_styles.add(element.get(_STYLE + "name", ""))


def _row(row: Element, number: int, merges: list[Merge]) -> Row:
    """Return a row up to its last cell that holds something, and add its merged cells to `merges`."""
    cells: list[str] = []
    column = 0
    for cell in row:
        repeats = _count(cell, _TABLE + "number-columns-repeated", workbook.MAX_COLUMNS)
        if cell.tag == _TABLE + "table-cell" and (text := _text(cell)):
            if column + repeats > workbook.MAX_COLUMNS:
                raise InputError(
                    f"Row {number} goes past column {workbook.MAX_COLUMNS:,}, the last that there is."
                )
            cells += [""] * (column - len(cells)) + [text] * repeats
            if (span := _count(cell, _TABLE + "number-rows-spanned", workbook.MAX_ROWS)) > 1:
                merges += [(at, number, number + span - 1) for at in range(column, column + repeats)]
        column += repeats
    return tuple(cells)


def _text(cell: Element) -> str:
    text = "\n".join(_characters(part) for part in cell if part.tag == _TEXT + "p")
    match cell.get(_OFFICE + "value-type"):
        case "float" | "percentage" | "currency":
            padding = "0" * len(text) if re.fullmatch("0[0-9]+", text) else ""
            return cell_text(float(cell.attrib[_OFFICE + "value"]), padding)
        case "date":
            return cell_text(datetime.datetime.fromisoformat(cell.attrib[_OFFICE + "date-value"]))
        case "boolean":
            return cell_text(cell.get(_OFFICE + "boolean-value") == "true")
        case None if _TABLE + "formula" in cell.attrib and cell.find(_TEXT + "p") is None:
            return UNSAVED_FORMULA
    return cell_text(cell.get(_OFFICE + "string-value") or text)


def _characters(element: Element) -> str:
    """Return the text of a paragraph, in which runs of spaces, tabs and line breaks are elements."""
    if element.tag == _TEXT + "s":
        return " " * _count(element, _TEXT + "c", limits.MAX_ID_BYTES)
    own = {_TEXT + "tab": "\t", _TEXT + "line-break": "\n"}.get(element.tag, element.text or "")
    return own + "".join(_characters(child) + (child.tail or "") for child in element)


def _count(element: Element, attribute: str, most: int) -> int:
    return max(1, min(int(element.get(attribute, 1)), most + 1))
