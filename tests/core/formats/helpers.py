"""What the tests of several formats share."""

import io
import zipfile

import pytest

from hyperfuse.cli.spelling import as_flag
from hyperfuse_core.errors import InputError, message_of
from hyperfuse_core.formats.read import read


def upload(content, name="", **options):
    """Read text or bytes as a file object with this name."""
    file = io.BytesIO(content.encode() if isinstance(content, str) else content)
    file.name = name
    return read(file, **options)


def refusal(content, name="", **options):
    with pytest.raises(InputError) as caught:
        upload(content, name, **options)
    return message_of(caught.value).spelled(as_flag)


def members(hypergraph):
    return [each for _, each in hypergraph.edges()]


def assumed(hypergraph):
    return " ".join(note.spelled(as_flag) for note in hypergraph.reading.assumptions)


def content(hypergraph):
    """Everything in a hypergraph, by id rather than by index."""
    vertices, edges, notes = hypergraph.vertex_ids, hypergraph.edge_ids, hypergraph.annotations
    return {
        "vertices": {id_: notes.vertices.get(at) for at, id_ in enumerate(vertices)},
        "edges": {id_: notes.edges.get(at) for at, id_ in enumerate(edges)},
        "members": {id_: sorted(each, key=repr) for id_, each in hypergraph.edges()},
        "memberships": {(edges[e], vertices[v]): list(each) for (e, v), each in notes.memberships.items()},
        "metadata": dict(notes.metadata),
        "type": notes.network_type,
    }


def workbook(**sheets):
    from openpyxl import Workbook

    book = Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()


def parquet(**columns):
    import pyarrow.parquet

    stream = io.BytesIO()
    pyarrow.parquet.write_table(pyarrow.table(columns), stream)
    return stream.getvalue()


def feather(**columns):
    import pyarrow.feather

    pyarrow.feather.write_feather(pyarrow.table(columns), stream := io.BytesIO(), "uncompressed")
    return stream.getvalue()


def zipped(files):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in files.items():
            archive.writestr(zipfile.ZipInfo(name), data, zipfile.ZIP_DEFLATED)
    return stream.getvalue()


def unzipped(data):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def old_workbook(rows, merges=()):
    """An .xls file. A cell may be a pair of a value and its number format."""
    import xlwt

    book = xlwt.Workbook()
    sheet = book.add_sheet("one")
    for row, cells in enumerate(rows):
        for column, cell in enumerate(cells):
            value, number_format = cell if isinstance(cell, tuple) else (cell, "General")
            if value is not None:
                sheet.write(row, column, value, xlwt.easyxf(num_format_str=number_format))
    for merge in merges:
        sheet.merge(*merge)
    book.save(stream := io.BytesIO())
    return stream.getvalue()


def open_document(tables, styles=""):
    """An .ods file with this XML for its sheets."""
    prefixes = ("office", "style", "table", "text")
    spaces = " ".join(f'xmlns:{each}="urn:oasis:names:tc:opendocument:xmlns:{each}:1.0"' for each in prefixes)
    xml = (
        f"<office:document-content {spaces}><office:automatic-styles>{styles}</office:automatic-styles>"
        f"<office:body><office:spreadsheet>{tables}</office:spreadsheet></office:body></office:document-content>"
    )
    return zipped({"mimetype": "application/vnd.oasis.opendocument.spreadsheet", "content.xml": xml})


def open_sheet(rows, name="one", attributes=""):
    """The XML of a sheet of an .ods file. A cell is its text, or else its own XML."""
    plain = '<table:table-cell office:value-type="string"><text:p>{}</text:p></table:table-cell>'.format
    cells = ("".join(cell if cell.startswith("<table:") else plain(cell) for cell in row) for row in rows)
    body = "".join(f"<table:table-row>{each}</table:table-row>" for each in cells)
    return f'<table:table table:name="{name}" {attributes}>{body}</table:table>'
