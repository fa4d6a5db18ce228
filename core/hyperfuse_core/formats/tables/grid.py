"""From rows of text, as CSV files and sheets hold them, to a table: which row is the header."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import dropwhile
from operator import itemgetter

from hyperfuse_core.errors import InputError, brief
from hyperfuse_core.formats.options import Options
from hyperfuse_core.formats.tables.cells import UNSAVED_FORMULA
from hyperfuse_core.formats.tables.table import Table, folded
from hyperfuse_core.formats.text.source import Source
from hyperfuse_core.formats.text.spellings import NUMBER
from hyperfuse_core.limits import check_cell_count
from hyperfuse_core.messages import option

Row = tuple[str, ...]

_PREAMBLE = 30  # rows that may stand above the header


def grid_table(source: Source, description: str, numbered: Iterable[tuple[int, Row]], unit: str) -> Table:
    """Return the table in rows of text, without blank rows and any title. `unit` is "line" or "row"."""
    options = source.options
    numbers, rows, gaps = [], [], {"", *(options.missing or ())}
    for number, row in numbered:
        if "".join(row).strip() and not (options.missing and gaps.issuperset(map(str.strip, row))):
            numbers.append(number)
            rows.append(row)
    if not rows:
        raise InputError(f"There is nothing to frame: every {unit} is blank or a comment.")
    if options.header:
        names, rows, numbers = _split_at_header(rows, numbers, source, unit)
    else:
        names = list(map(str, range(1, max(map(_extent, rows)) + 1)))
    width = len(names)
    check_cell_count(width * len(rows))
    for index, row in enumerate(rows if set(map(len, rows)) != {width} else ()):
        if _extent(row) > width:
            raise InputError(
                f"{unit.capitalize()} {numbers[index]} has {_extent(row)} cells, but the header has"
                f" {width}: {brief(names)}. If there is no header, give {option('header', False)}; if another"
                f" row is, give {option('header_row')}; if a cell holds the delimiter, put it in quotes."
            )
        rows[index] = row + ("",) * (width - len(row))
    table = Table(source, description, names, lambda at: list(map(itemgetter(at), rows)), numbers, unit)
    if ignored := set(map(table.find, options.ignore_columns or ())):  # a row may be blank without them
        others = [at for at in range(width) if at not in ignored]
        kept = [index for index, row in enumerate(rows) if any(row[at].strip() not in gaps for at in others)]
        rows[:], numbers[:] = [rows[index] for index in kept], [numbers[index] for index in kept]
    return table


def _split_at_header(
    rows: list[Row], numbers: list[int], source: Source, unit: str
) -> tuple[list[str], list[Row], list[int]]:
    """Return the names in the header, and the rows below it with their numbers."""
    options, assume = source.options, source.assume
    at, certain = _header_position(rows, numbers, options, unit)
    header, place = rows[at], f"{unit} {numbers[at]}"
    if UNSAVED_FORMULA in header:
        raise InputError(f"The header, {place}, has a formula with no saved value. Save the workbook again.")
    titled, said = at > 0 and not options.header_row, f"{place.capitalize()} was read as the header"
    if titled or (not certain and _may_be_a_title(rows[at:], numbers[at:])):
        assume(
            f"{said}{', and what is above as a title' * titled}. If another row is, give"
            f" {option('header_row')}; if there is none, give {option('header', False)}."
        )
    elif not certain and not options.edges_in and _looks_like_data(header, rows[at + 1 :]):
        assume(f"{said}. If it is data, give {option('header', False)}.")
    names, rows, numbers = [name.strip() for name in header], rows[at + 1 :], numbers[at + 1 :]
    if header in rows:
        body = [index for index, row in enumerate(rows) if row != header]
        numbers, rows = [numbers[index] for index in body], [rows[index] for index in body]
        assume(f"The header, {place}, comes again further down, and was skipped there.")
    if options.edges_in and {len(row) for row in rows} == {len(names) + 1} and any(row[-1] for row in rows):
        names.insert(0, "")  # R writes no name above the rows' ids
    return names, rows, numbers


def _header_position(rows: list[Row], numbers: list[int], options: Options, unit: str) -> tuple[int, bool]:
    """Return which row is the header, and whether an option says so: by its number, or by names in it."""
    if wanted := options.header_row:
        extra_lines = 0  # a spreadsheet counts a cell of several lines as one row
        for at, number in enumerate(numbers[:wanted]):
            if number - extra_lines == wanted:
                return at, True
            extra_lines += "".join(rows[at]).count("\n") * (unit == "line")
        raise InputError(
            f"{option('header_row', wanted)} names a row that is blank, a comment or past the end."
        )
    likely = _likely_header(rows, numbers)
    names = {folded(name) for name in options.column_names() if not name.strip().isdigit()}
    found = [at for at, row in enumerate(rows[:_PREAMBLE]) if names and names <= set(map(folded, row))]
    # A title may hold the very word that names a column.
    return min(found, key=lambda at: (at != likely, _extent(rows[at]) == 1), default=likely), bool(found)


def _likely_header(rows: Sequence[Row], numbers: Sequence[int]) -> int:
    """Return the first row that is no title. A title is narrower than the table, or set off by a gap."""
    widths = Counter(map(_extent, rows[:200]))
    usual = max(widths, key=lambda width: (width > 1, widths[width], width))
    header = 0
    for at, row in enumerate(rows[: min(_PREAMBLE, len(rows) - 1)]):
        lone = sum(bool(cell.strip()) for cell in row) == 1 and usual > 1 and (row[0].strip() or usual > 2)
        if not lone and _extent(row) >= usual:
            break
        if (lone and at == header) or numbers[at + 1] > numbers[at] + 1:
            header = at + 1
    for at in range(header + 1, min(_PREAMBLE, len(rows) - 1)):  # a title of several cells
        if _filled(rows[at]) >= max(map(_filled, rows[at:200])):
            narrower, body = max(map(_filled, rows[header:at])) < _filled(rows[at]), rows[at + 1 :]
            set_off = numbers[at] > numbers[at - 1] + 1 and _looks_like_data(rows[header], body)
            return at if (narrower or set_off) and not _looks_like_data(rows[at], body) else header
    return header


def _may_be_a_title(rows: Sequence[Row], numbers: Sequence[int]) -> bool:
    """Return whether the first row leaves columns unnamed, or the second may be the header."""
    if len(rows) < 3 or len(rows[0]) < len(rows[1]):
        return False
    set_off = numbers[1] - numbers[0] > numbers[2] - numbers[1]
    above_numbers = any(all(map(NUMBER.fullmatch, cells)) for cells in zip(*rows[2:20], strict=False))
    stands_out = (set_off or above_numbers) and not _looks_like_data(rows[1], rows[2:])
    return stands_out or _filled(rows[0]) < _filled(rows[1])


def _filled(row: Row) -> int:
    """Return how many cells hold something. Empty ones at the start count, as an index has no name."""
    return len(row) - sum(not cell.strip() for cell in dropwhile(lambda cell: not cell.strip(), row))


def _looks_like_data(row: Row, below: Sequence[Row]) -> bool:
    """Return whether a row is one basket among others, or has a cell that is unlike a column's name.

    That is a number, a value that comes again, or one that differs from those below it only in its digits.
    """
    values = {cell.strip() for each in below[:10_000] for cell in each}
    for at, name in enumerate(map(str.strip, row)):
        shape = re.sub(r"\d+", "0", name)
        shapes = (re.sub(r"\d+", "0", each[at].strip()) for each in below[:20] if at < len(each))
        if name and (NUMBER.fullmatch(name) or name in values or ("0" in shape and shape in shapes)):
            return True
    return _is_a_basket(row, below)


def _is_a_basket(names: Row, rows: Sequence[Row]) -> bool:
    """Return whether rows differ in length, and the names are not like `item 1`, `item 2` and so on."""
    extents = Counter(map(_extent, rows[:200]))
    if len(extents) > 1 and max(extents) > _extent(names):
        return True
    ragged = 3 * max(extents.values(), default=0) < 2 * extents.total() and len(rows) > 2
    return ragged and len({re.sub(r"\d+", "", name).strip()[:3] for name in names[-2:]}) > 1


def _extent(row: Row) -> int:
    """Return how many cells there are, up to the last that holds something."""
    return next((at for at in range(len(row), 0, -1) if row[at - 1].strip()), 0)
