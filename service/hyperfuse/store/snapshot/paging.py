"""Columns of any length, read a bounded page at a time."""

from collections.abc import Iterator
from typing import Any

from hyperfuse.store.db.database import PLANNED_ONCE, Database
from hyperfuse_core import progress

PAGE_ROWS = 100_000
WIDE_PAGE_ROWS = 10_000  # for rows that carry whole property maps

Columns = dict[str, list[Any]]


def read_columns(database: Database, text: str, /, rows: int | None = None, **parameters: Any) -> Columns:
    """All pages of a statement that returns parallel lists, among them `ids`, ascending from `$start`.

    Paging by id rather than by position means that a concurrent edit cannot shift other rows out of view.
    """
    columns: Columns = {}
    # Cypher compares only within a type, so numbers and text take a pass each.
    for start in float("-inf"), "":
        for page in _pages(database, text, start, rows or PAGE_ROWS, parameters):
            for name, values in page.items():
                columns.setdefault(name, []).extend(values)
            progress.report("Reading", len(columns["ids"]), 0)
    return columns


def _pages(
    database: Database, text: str, start: Any, rows: int, parameters: dict[str, Any]
) -> Iterator[Columns]:
    while True:
        [page] = database.read(PLANNED_ONCE + text, start=start, rows=rows, **parameters)
        ids = page["ids"]
        if len(ids) < rows:
            yield page
            return
        # The last id's rows may be cut short, so the next page starts with them again.
        start = ids[-1]
        whole = ids.index(start)
        yield {name: values[:whole] for name, values in page.items()}
        if not whole:
            rows *= 2
