"""CSV and TSV tables."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import islice
from typing import Any

from hyperfuse_core.errors import InputError
from hyperfuse_core.formats.format import Format
from hyperfuse_core.formats.options import TABLE_OPTIONS, Options, delimiter_name
from hyperfuse_core.formats.tables.cells import csv_cell, unguarded
from hyperfuse_core.formats.tables.grid import Row, grid_table
from hyperfuse_core.formats.tables.layouts import is_own_header
from hyperfuse_core.formats.tables.table import Table
from hyperfuse_core.formats.text.source import Source

_DELIMITERS = "\t;,|"
_DECLARATION = re.compile(r'"?sep=([^\n"])"?\n', re.IGNORECASE)  # Excel's way to name the delimiter


def read_csv(source: Source, options: Options) -> Table:
    return _read(source, options, ",")


def read_tsv(source: Source, options: Options) -> Table:
    return _read(source, options, "\t")


def delimited_bytes(columns: Mapping[str, Sequence[Any]], delimiter: str) -> bytes:
    cells = [list(map(csv_cell, values)) for values in columns.values()]
    like_comment = any(cell.startswith(("#", "```")) for cell in cells[0])
    stream = io.StringIO()
    writer = csv.writer(
        stream, delimiter=delimiter, quoting=csv.QUOTE_ALL if like_comment else csv.QUOTE_MINIMAL
    )
    writer.writerow(columns)
    writer.writerows(zip(*cells, strict=True))
    return stream.getvalue().encode()


def _read(source: Source, options: Options, usual: str) -> Table:
    text, delimiter = source.text, options.delimiter
    if declared := _DECLARATION.match(text):
        text, delimiter = text[declared.end() - 1 :], delimiter or declared[1]
    csv.field_size_limit(2**31 - 1)  # an unused column may hold whole documents; ids have their own limit
    delimiter = delimiter or _find_delimiter(text, usual, source)
    try:
        rows = list(_rows(text, delimiter, source))
    except InputError:  # perhaps only for spaces between a closing quote and its delimiter
        rows = list(_rows(re.sub(rf'" ++(?=[{re.escape(delimiter)}\n])', '"', text), delimiter, source))
    description = f"{delimiter_name(delimiter)}-separated table"
    table = grid_table(rows, options, description=description, unit="line", assume=source.assume)
    if is_own_header(table.names):
        cells = table.cells
        table = replace(table, cells=lambda at: list(map(unguarded, cells(at))))
    return table


def _rows(text: str, delimiter: str, source: Source) -> Iterator[tuple[int, Row]]:
    """Each row, with the number of its first line. Comment lines between rows are left out."""
    number = start = 0
    between_rows = True
    doubtful: list[int] = []
    width = 0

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

    try:
        for row in csv.reader(lines(), delimiter=delimiter, skipinitialspace=True, strict=True):
            yield start, tuple(row)
            between_rows, width = True, len(row) or width
    except csv.Error as error:
        raise InputError(
            f"Line {start} has a quote that is never closed, or that closes in the middle of a cell."
            " A quote within quotes must be doubled."
        ) from error
    if doubtful:
        source.assume(
            f"Lines that start with #, such as line {doubtful[0]}, were skipped as comments."
            " To keep one as a row, put its first cell in double quotes."
        )


def _is_comment(line: str, delimiter: str, width: int) -> bool:
    """Whether a line that starts with # is a comment, rather than a row like `#1,a,b` or a header `#,a,b`."""
    if line.startswith("# ") or delimiter not in line.rstrip(delimiter):
        return True
    return len(next(csv.reader([line], delimiter=delimiter))) != width > 0


def _find_delimiter(text: str, usual: str, source: Source) -> str:
    """The delimiter that splits most of the early lines, and into the same number of cells."""
    early = (line for line in text[:200_000].split("\n") if line.strip() and not line.startswith("# "))
    lines = list(islice(early, 200))
    scores = {}
    for delimiter in _DELIMITERS:
        rows = csv.reader((line + "\n" for line in lines), delimiter=delimiter, skipinitialspace=True)
        widths = Counter(len(row) for row in rows if len(row) > 1)
        scores[delimiter] = widths.total() + max(widths.values(), default=0)
    best, second = sorted(_DELIMITERS, key=lambda each: (-scores[each], each != usual))[:2]
    if scores[best] == scores[second] > 0:
        source.assume(
            f"Cells were split at each {delimiter_name(best)}, though a {delimiter_name(second)} would"
            " split them too. If that is the one, give --delimiter."
        )
    return best


FORMATS = [
    Format(
        name=name,
        title=f"{name.upper()} table",
        read=read,
        options=(*TABLE_OPTIONS, "header", "delimiter", "encoding"),
        extensions=(f".{name}",),
    )
    for name, read in (("csv", read_csv), ("tsv", read_tsv))
]
