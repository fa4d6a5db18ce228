import datetime
import io
import re
import struct

import openpyxl

from tests.core.formats.helpers import (
    assumed,
    members,
    old_workbook,
    open_document,
    open_sheet,
    refusal,
    unzipped,
    upload,
    workbook,
    zipped,
)

SHOWN = [["007", "0", "2024-01-02", "TRUE", "2.5"]]
BY_ROW = {"edge_column": "order", "vertex_column": "item"}
SHEET = "xl/worksheets/sheet1.xml"


def changed(data, part, old, new):
    parts = unzipped(data)
    assert old in parts[part]
    return zipped({**parts, part: parts[part].replace(old, new)})


def cell(attributes, text=None):
    paragraph = "" if text is None else f"<text:p>{text}</text:p>"
    return f"<table:table-cell {attributes}>{paragraph}</table:table-cell>"


def test_old_and_open_workbooks_are_read_as_they_show():
    old = old_workbook([[(7, "000"), 0, (datetime.date(2024, 1, 2), "YYYY-MM-DD"), True, 2.5]])
    row = [
        cell('office:value-type="float" office:value="7"', "007"),
        cell('office:value-type="float" office:value="0"', "0.00"),
        cell('office:value-type="date" office:date-value="2024-01-02"', "02.01.24"),
        cell('office:value-type="boolean" office:boolean-value="true"', "WAHR"),
        cell('office:value-type="float" office:value="2.5"', "2,5"),
    ]
    for data in (old, open_document(open_sheet([row]))):
        assert members(upload(data, header=False)) == SHOWN


def test_merged_cells_count_in_each_row_and_once_across():
    rows = [["Orders"], ["order", "item"], [7, "tea"], [None, "jam"], [8, "tea"]]
    book = openpyxl.load_workbook(io.BytesIO(workbook(one=rows)))
    for cells in ("A1:B1", "A3:A4"):
        book.active.merge_cells(cells)
    book.save(saved := io.BytesIO())
    spanning = cell('office:value-type="float" office:value="7" table:number-rows-spanned="2"', "7")
    sheet = open_sheet([*rows[:2], [spanning, "tea"], ["<table:covered-table-cell/>", "jam"], ["8", "tea"]])
    for data in (saved.getvalue(), old_workbook(rows, [(0, 0, 0, 1), (2, 3, 0, 0)]), open_document(sheet)):
        assert dict(upload(data, **BY_ROW).edges()) == {"7": ["tea", "jam"], "8": ["tea"]}


def test_open_documents_repeat_cells_and_rows_and_may_hide_a_sheet():
    twice = cell('table:number-columns-repeated="2" office:value-type="string"', 'a<text:s text:c="2"/>b')
    filler = '<table:table-row table:number-rows-repeated="1048000"><table:table-cell table:number-columns-repeated="16384"/></table:table-row>'  # noqa: E501
    sheet = open_sheet([[twice, "<text:span>c</text:span>d"]]).replace(
        "</table:table>", f"{filler}</table:table>"
    )
    sheet = sheet.replace("<table:table-row>", '<table:table-row table:number-rows-repeated="2">')
    style = '<style:style style:name="h"><style:table-properties table:display="false"/></style:style>'
    data = open_document(open_sheet([["x", "y"]], "old", 'table:style-name="h"') + sheet, style)
    assert members(upload(data, header=False)) == [["a  b", "a  b", "cd"]] * 2
    assert members(upload(data, header=False, sheet="old")) == [["x", "y"]]
    full = filler.replace("/>", ' office:value-type="float" office:value="1"/>')
    assert "cells or more; the limit" in refusal(open_document(f"<table:table>{full}</table:table>"))


def test_escapes_are_undone_once_in_inline_and_in_shared_text():
    data = workbook(one=[["tea_x000D_", "a_x005F_x0041_", "_xD83C__xDF75_"]])
    assert members(upload(data, header=False)) == [["tea", "a_x0041_", "🍵"]]
    parts = unzipped(changed(data, SHEET, b't="inlineStr"><is><t>a_x005F_x0041_</t></is>', b't="s"><v>0</v>'))
    main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
    parts["xl/sharedStrings.xml"] = f'<sst xmlns="{main}"><si><t>b_x005F_x0041_</t></si></sst>'
    kind = b"application/vnd.openxmlformats-officedocument.spreadsheetml.sharedStrings+xml"
    declared = b'<Override PartName="/xl/sharedStrings.xml" ContentType="' + kind + b'"/></Types>'
    data = changed(zipped(parts), "[Content_Types].xml", b"</Types>", declared)
    assert members(upload(data, header=False)) == [["tea", "b_x0041_", "🍵"]]


def test_a_formula_needs_its_saved_value_only_where_it_is_used():
    parts = unzipped(workbook(one=[["a", "b"], ["tea", "=1+1"]]))
    data = zipped(
        {**parts, SHEET: re.sub(b"<v></v>|<v/>", b"<v />", parts[SHEET])}
    )  # lxml writes it otherwise
    empty = b'<c r="B2"><f>1+1</f><v /></c>'
    unsaved = open_document(open_sheet([["a", "b"], ["tea", cell('table:formula="of:=1+1"')]]))
    for each in (data, unsaved, changed(data, SHEET, b"<v />", b"<v>0</v>")):
        assert "Row 2, column 'b' has a formula with no saved value" in refusal(each)
        assert members(upload(each, columns="a")) == [["a:tea"]]
    assert members(upload(changed(data, SHEET, b"<v />", b"<v>2</v>"))) == [["tea", "2"]]
    assert members(upload(changed(data, SHEET, empty, b'<c r="B2" t="str"><f>""</f><v></v></c>'))) == [
        ["tea"]
    ]
    assert "The header, row 1, has a formula" in refusal(workbook(one=[["a", "=A1"], [1, 2]]))


def test_an_error_in_a_cell_is_pointed_out():
    assert "--missing '#N/A'" in assumed(upload(workbook(one=[["a", "b", "c"], ["u", "v", "#N/A"]])))


def test_what_only_has_the_name_of_a_workbook_is_refused():
    assert "This is text, not an .xls workbook" in refusal("a\tb\n1\t2\n", "t.xls")
    assert "HTML" in refusal("<table><tr><td>a</td></tr></table>", "t.xls")
    assert "office document" in refusal(
        zipped({"[Content_Types].xml": "", "word/document.xml": ""}), "t.docx"
    )


def test_a_loop_among_the_short_sectors_of_an_old_workbook_is_refused():
    data = bytearray(old_workbook([["a"]]))
    entry = data.index("Workbook".encode("utf-16-le"))
    root = data.index("Root Entry".encode("utf-16-le"))
    struct.pack_into("<ii", data, entry + 116, 0, 100)  # a short stream, from short sector 0
    struct.pack_into("<ii", data, root + 116, 0, 4096)
    struct.pack_into("<ii", data, 60, 7, 1)  # the table of short sectors is a sector of zeros
    assert "damaged" in refusal(bytes(data))
