"""CSV and TSV tables."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import chain, islice
from operator import methodcaller
from typing import Any

from hyperfuse_core.errors import InputError
from hyperfuse_core.formats.options import LAYOUT_OPTIONS, TABLE_OPTIONS, Options, delimiter_name
from hyperfuse_core.formats.registry import reads
from hyperfuse_core.formats.tables.cells import csv_cell, unguarded
from hyperfuse_core.formats.tables.grid import Row, grid_table
from hyperfuse_core.formats.tables.membership_rows import is_own_header
from hyperfuse_core.formats.tables.table import Table
from hyperfuse_core.formats.text.source import Source
from hyperfuse_core.formats.text.spellings import NUMBER
from hyperfuse_core.formats.text.tokens import unquoted, without_declaration
from hyperfuse_core.messages import option

Rows = list[tuple[int, Row]]  # each with the number of its first line

_OPTIONS = (*TABLE_OPTIONS, "header", "header_row", "delimiter", "encoding")
_DELIMITERS = "\t;,|"
_BROWSER_CELL = re.compile(rf'".*"|null|true|false|\[.*\]|\{{.*\}}|\(.*\)|{NUMBER.pattern}|', re.DOTALL)


@reads("csv", "CSV table", ".csv", options=_OPTIONS, loose=True)
def read_delimited(source: Source, usual: str = ",") -> Table:
    """Read a table whose delimiter is given, declared or found. `usual` wins where two would do."""
    options = source.options
    text, declared = without_declaration(source.text)
    csv.field_size_limit(2**31 - 1)  # an unused column may hold whole documents; ids have their own limit
    delimiter = options.delimiter or declared or _find_delimiter(text, usual, source)
    rows: Iterable[tuple[int, Row]]
    description = f"{delimiter_name(delimiter)}-separated table"
    if delimiter != " " and not any(mark in text for mark in '"#`'):  # no quote and no comment
        rows = enumerate(map(tuple, map(methodcaller("split", delimiter), text.split("\n"))), 1)
    else:
        rows = _tab_rows(text, source) if delimiter == "\t" else _rows(text, delimiter, source)
        if _is_browser_export(text, rows, options):
            description = "Neo4j Browser's CSV export"
            rows = [(number, tuple(map(_browser_value, row))) for number, row in rows]
    table = grid_table(source, description, rows, "line")
    if is_own_header(table.names):
        return replace(table, cells=lambda at: list(map(unguarded, table.cells(at))))
    return table


reads("tsv", "TSV table", ".tsv", options=_OPTIONS, loose=True)(partial(read_delimited, usual="\t"))


def delimited_bytes(columns: Mapping[str, Sequence[Any]], delimiter: str) -> bytes:
    """Return the columns as a file in which no cell runs as a formula, or reads as a comment."""
    cells = [list(map(csv_cell, values)) for values in columns.values()]
    quote = any(cell.startswith(("#", "```")) for cell in cells[0]) or '"' in "".join(map("".join, cells))
    stream = io.StringIO()
    writer = csv.writer(stream, delimiter=delimiter, quoting=csv.QUOTE_ALL if quote else csv.QUOTE_MINIMAL)
    writer.writerows(chain([map(csv_cell, columns)], zip(*cells, strict=True)))
    return stream.getvalue().encode()


def _rows(text: str, delimiter: str, source: Source) -> Rows:
    try:
        return list(_parsed_rows(text, delimiter, source))
    except InputError:  # perhaps only for spaces between a closing quote and its delimiter
        trimmed = re.sub(rf'" ++(?=[{re.escape(delimiter)}\n])', '"', text)
        return list(_parsed_rows(trimmed, delimiter, source))


def _tab_rows(text: str, source: Source) -> Rows:
    """Return the rows of TSV, in which a quote may be plain text, as many programs never quote."""
    with suppress(InputError):
        rows = _rows(text, "\t", source)
        if not _quotes_swallow_cells(text, rows):
            return rows
    rows = list(_parsed_rows(text, "\t", source, quote=None))
    stray = [number for number, row in rows if any(cell.count('"') % 2 for cell in row)]
    if stray:
        source.assume(
            f"A quote that encloses no cell was read as part of its id, as on line {stray[0]}"
            f" ({len(stray):,} in all)."
        )
    return [(number, tuple(map(unquoted, row))) for number, row in rows]


def _quotes_swallow_cells(text: str, rows: Rows) -> bool:
    """Return whether quotes enclose tabs that, taken as delimiters, would make whole rows of their lines."""
    if '"' not in text or not any("\t" in cell for _, row in rows for cell in row):
        return False
    lines, width = text.split("\n"), max(len(row) for _, row in rows)
    stops = [number for number, _ in rows[1:]] + [len(lines)]
    spans = (
        lines[start - 1 : stop - 1]
        for (start, row), stop in zip(rows, stops, strict=True)
        if "\t" in "".join(row)
    )
    widths = [[line.count("\t") + 1 for line in span if line.strip()] for span in spans]
    return all(each == [width] or (len(each) > 1 and min(each) > 1) for each in widths)


def _parsed_rows(
    text: str, delimiter: str, source: Source, quote: str | None = '"'
) -> Iterator[tuple[int, Row]]:
    """Yield each row, with the number of its first line. Comment lines between rows are left out."""
    number = start = width = 0
    between_rows, doubtful = True, list[int]()

    def lines() -> Iterator[str]:
        nonlocal number, start, between_rows
        for line in text.split("\n"):
            number += 1
            if between_rows:
                if line.startswith(("#", "```")) and _is_comment(line, delimiter, width):
                    if delimiter in line.rstrip(delimiter):
                        doubtful.append(number)
                    continue
                start, between_rows = number, False
            yield line + "\n"

    rows = csv.reader(lines(), delimiter=delimiter, skipinitialspace=True, strict=True, quotechar=quote)
    try:
        for row in rows:
            yield start, tuple(row)
            between_rows, width = True, len(row) or width
    except csv.Error as error:
        raise InputError(
            f"Line {start} has a quote that is never closed, or that closes in the middle of a cell."
            " A quote within quotes must be doubled."
        ) from error
    if doubtful:
        source.assume(
            f"Lines that start with #, such as line {doubtful[0]}, were skipped as comments"
            f" ({len(doubtful):,} in all). To keep one as a row, put its first cell in double quotes."
        )


def _is_comment(line: str, delimiter: str, width: int) -> bool:
    """Return whether a line that starts with # is a comment, not a row like `#1,a,b` or a header `#,a,b`."""
    if line.startswith("# ") or delimiter not in line.rstrip(delimiter):
        return True
    return len(next(csv.reader([line], delimiter=delimiter))) != width > 0


def _find_delimiter(text: str, usual: str, source: Source) -> str:
    """Return the delimiter that splits most of the early lines, and into the same number of cells."""
    options = source.options
    early = (line for line in text[:200_000].split("\n") if line.strip() and not line.startswith("# "))
    lines = list(islice(early, 200))
    if lines and options.members_column and options.members_column.lower() == lines[0].strip('" ').lower():
        return "\x1f"  # the header names one column, so nothing but its members is to be split
    scores = {}
    for delimiter in _DELIMITERS:
        # Line by line, so that a quote that is never closed hides no other line.
        rows = [next(csv.reader([line], delimiter=delimiter, skipinitialspace=True)) for line in lines]
        widths = Counter(len(row) for row in rows if len(row) > 1)
        scores[delimiter] = widths.total() + max(widths.values(), default=0)
    best, second = sorted(_DELIMITERS, key=lambda each: (-scores[each], each != usual))[:2]
    if scores[best] == scores[second] > 0:
        source.assume(
            f"Cells were split at each {delimiter_name(best)}, though a {delimiter_name(second)} would"
            f" split them too. If that is the one, give {option('delimiter', delimiter_name(second))}."
        )
    needs_columns = set(options.given()) & set(LAYOUT_OPTIONS) - {"members_column", "member_delimiter"}
    return " " if not scores[best] and needs_columns and all(" " in line for line in lines) else best


def _is_browser_export(text: str, rows: Rows, options: Options) -> bool:
    """Return whether most cells are as Neo4j Browser prints them: text in its own quotes, gaps as null."""
    if '"""' not in text or (text.startswith('"') and is_own_header(rows[0][1])):
        return False
    cells = [cell.strip() for _, row in rows[options.header :] for cell in row]
    texts = sum('"' in cell for cell in cells if _BROWSER_CELL.fullmatch(cell))
    return texts > 2 * sum(not _BROWSER_CELL.fullmatch(cell) for cell in cells)  # it may have been edited


def _browser_value(cell: str) -> str:
    cell = cell.strip()
    if cell == "null":
        return ""
    return cell[1:-1].replace('\\"', '"') if cell[:1] == cell[-1:] == '"' else cell
