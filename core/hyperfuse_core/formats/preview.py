"""A first look at a file: its format, the options that apply, and a table's first rows."""

from dataclasses import dataclass, field
from typing import Any

from hyperfuse_core.formats.options import LAYOUT_OPTIONS, OPTIONS, checked_options
from hyperfuse_core.formats.read import opened
from hyperfuse_core.formats.tables.arrow_cells import python_cells
from hyperfuse_core.formats.tables.table import UNNAMED_INDEX, Table


@dataclass(frozen=True)
class Preview:
    """`options` are the keywords that apply to the format. Only a table has the fields after them."""

    format: str
    title: str
    options: list[str]
    columns: list[str] = field(default_factory=list)
    rows: list[list[str]] = field(default_factory=list)
    row_count: int | None = None
    sheets: list[str] = field(default_factory=list)


def preview(location: Any, rows: int = 10, **given: Any) -> Preview:
    r"""Describe a file without making a hypergraph of it, so that its layout can still be chosen.

    >>> from io import BytesIO
    >>> seen = preview(BytesIO(b"order,item\n1,tea\n1,jam\n"), rows=1, format="csv")
    >>> seen.columns, seen.rows, seen.row_count
    (['order', 'item'], [['1', 'tea']], 2)
    """
    with opened(location, checked_options({**given, "ignore_columns": None})) as (source, format):
        applying = [name for name in OPTIONS if name in (*format.options, "format")]
        table = format.read(source) if "columns" in applying else None
        if not isinstance(table, Table):
            usable = [name for name in applying if table is None or name not in LAYOUT_OPTIONS]
            return Preview(format.name, format.title, usable)
        shown = [at for at, name in enumerate(table.names) if not UNNAMED_INDEX.fullmatch(name)]
        cells = [list(map(_shown, python_cells(table.cells(at)[:rows]))) for at in shown]
    first = list(map(list, zip(*cells, strict=True)))
    names, sheets = [table.names[at] for at in shown], list(table.sheets)
    return Preview(format.name, format.title, applying, names, first, len(table.numbers), sheets)


def _shown(value: object) -> str:
    text = "" if value is None else value.hex() if isinstance(value, bytes) else str(value)
    return text.lstrip("\0")[:200].encode(errors="replace").decode()
