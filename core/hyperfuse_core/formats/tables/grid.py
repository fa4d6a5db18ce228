"""From rows of text, as CSV files and sheets hold them, to a table: which row is the header."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from operator import itemgetter

from hyperfuse_core.errors import InputError, brief
from hyperfuse_core.formats.options import Options
from hyperfuse_core.formats.tables.layouts import column_items
from hyperfuse_core.formats.tables.table import Table, folded
from hyperfuse_core.limits import check_cell_count

Row = tuple[str, ...]

_PREAMBLE = 30  # rows that may stand above the header


def grid_table(
    numbered_rows: Iterable[tuple[int, Row]],
    options: Options,
    *,
    description: str,
    unit: str,
    assume: Callable[[str], None],
) -> Table:
    numbers, rows = [], []
    for number, row in numbered_rows:
        if "".join(row).strip():
            numbers.append(number)
            rows.append(row)
    if not rows:
        raise InputError(f"There is nothing to frame: every {unit} is blank or a comment.")
    if options.header:
        at = _named_header(rows, options)
        at = _likely_header(rows, numbers) if at is None else at
        if at:
            assume(f"{unit.capitalize()} {numbers[at]} was read as the header, and what is above as a title.")
        header, header_place = rows[at], f"{unit} {numbers[at]}"
        names = [name.strip() for name in header]
        body = [index for index in range(at + 1, len(rows)) if rows[index] != header]
        if len(body) < len(rows) - at - 1:
            assume(f"The header, {header_place}, comes again further down, and was skipped there.")
        numbers, rows = [numbers[index] for index in body], [rows[index] for index in body]
        if not options.layout and _looks_like_data(names, rows):
            assume(f"{header_place.capitalize()} was read as the header. If it is data, give --no-header.")
    else:
        names = list(map(str, range(1, max(map(_extent, rows)) + 1)))
    width = len(names)
    check_cell_count(width * len(rows))
    for index, row in enumerate(rows):
        if len(row) != width:
            if _extent(row) > width:
                raise InputError(
                    f"{unit.capitalize()} {numbers[index]} has {_extent(row)} cells, but the header has"
                    f" {width}: {brief(names)}. If there is no header, give --no-header; if a cell holds"
                    " the delimiter, put it in double quotes."
                )
            rows[index] = row + ("",) * (width - len(row))
    return Table(
        description=description,
        names=names,
        cells=lambda at: list(map(itemgetter(at), rows)),
        numbers=numbers,
        unit=unit,
        assume=assume,
    )


def _named_header(rows: Sequence[Row], options: Options) -> int | None:
    """The first row that has all the names that the options ask for."""
    if options.columns is not None:
        names = [item.rpartition("=")[0] or item for item in column_items(options.columns)]
    else:
        names = [str(name) for name in (options.edge_column, options.vertex_column) if name is not None]
    if all(name.isdigit() for name in names):
        return None
    wanted = set(map(folded, names))
    return next((at for at, row in enumerate(rows[:_PREAMBLE]) if wanted <= set(map(folded, row))), None)


def _likely_header(rows: Sequence[Row], numbers: Sequence[int]) -> int:
    """The first row, unless it is a title: one cell, or narrower than the table with a gap below."""
    widths = Counter(map(_extent, rows[:200]))
    usual = max(widths, key=lambda width: (width > 1, widths[width], width))
    header = 0
    for at, row in enumerate(rows[: min(_PREAMBLE, len(rows) - 1)]):
        lone = sum(bool(cell.strip()) for cell in row) == 1 and usual > 1 and (row[0].strip() or usual > 2)
        if not lone and _extent(row) >= usual:
            break
        if (lone and at == header) or numbers[at + 1] > numbers[at] + 1:
            header = at + 1
    return header


def _looks_like_data(names: Sequence[str], rows: Sequence[Row]) -> bool:
    """Whether a name is a number, or is a value too."""
    values = {cell.strip() for row in rows[:10_000] for cell in row}
    return any(name.isdigit() or name in values for name in names if name)


def _extent(row: Row) -> int:
    """How many cells there are, up to the last that holds something."""
    return next((at for at in range(len(row), 0, -1) if row[at - 1].strip()), 0)
