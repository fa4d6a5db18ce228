"""What the tests of several formats share."""

import io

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
