"""Read any number of nodes as columns, in transactions of bounded size."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import partial
from threading import Event
from typing import Any

import numpy as np

from hyperfuse.store.db.database import PLANNED_ONCE, Database, retried
from hyperfuse.store.db.model import GraphSource, Kind
from hyperfuse_core import progress
from hyperfuse_core.arrays import IntArray
from hyperfuse_cypher import Slot

PAGE_ROWS = 100_000
WIDE_PAGE_ROWS = 10_000  # for rows that carry whole property maps

Columns = dict[str, list[Any]]

_NO_LIMIT = 2**62


class _UnsafeBoundaryError(Exception):
    """A page ends at a key that Neo4j may compare in another order than it sorts."""


def read_nodes(
    database: Database,
    source: GraphSource,
    kind: Kind,
    name: str,
    /,
    refs: Sequence[str] | None = None,
    rows: int | None = None,
    slots: Mapping[str, Slot] = {},
    **parameters: Any,
) -> Columns:
    """Run a statement over all of a hypergraph's nodes of one kind, or over those with these element ids.

    The statement starts with `<<page>>`, and returns parallel lists, among them `ids`. Nodes with no id are
    left out, as are `refs` that name no such node. Only a loaded hypergraph is paged by id: a user's key may
    have no index, and Neo4j would then sort the whole label for each page.
    """
    fitted = source.kind(kind)
    parameters["hypergraph"] = source.name
    if refs is None and not fitted.attached:
        text = fitted.statement(name, **slots)
        with suppress(_UnsafeBoundaryError):
            return _joined(_pages_by_id(database, text, rows or PAGE_ROWS, parameters))
    text = fitted.statement(name, **slots, page=fitted.statement("parts/given_page"))
    refs = list_refs(database, source, kind) if refs is None else refs
    return read_given(database, text, refs, rows=rows, **parameters)


def list_refs(database: Database, source: GraphSource, kind: Kind) -> list[str]:
    """Return the element ids of all of a hypergraph's nodes of one kind, with or without an id.

    Each page steps through the label from its start. Once that takes too long, the rest is read by range.
    """
    fitted, refs, after = source.kind(kind), [], -1
    text, size = PLANNED_ONCE + fitted.statement("read/refs"), database.batch_size(PAGE_ROWS)
    while rows := database.read_unless_too_big(text, hypergraph=source.name, after=after, rows=size):
        refs += rows[0]["refs"]
        if len(rows[0]["refs"]) < size:
            return refs
        after = rows[0]["last"]
    return refs + _joined(_pages_by_range(database, fitted, source.name, after))["refs"]


def read_given(
    database: Database,
    text: str,
    refs: Sequence[str],
    /,
    rows: int | None = None,
    weights: IntArray | None = None,
    **parameters: Any,
) -> Columns:
    """Run a statement that returns parallel lists over `$refs`, in batches that start at `$first`.

    `weights` says how many rows each node gives, where that is not about one.
    """
    ends = np.cumsum(np.ones(len(refs), np.int64) if weights is None else weights + 1)

    def batch(first: int, end: int) -> tuple[int, Columns]:
        full = (ends[first - 1] if first else 0) + database.batch_size(rows or PAGE_ROWS)
        stop = int(np.clip(np.searchsorted(ends, full, "right"), first + 1, end))
        given = {"refs": list(refs[first:stop]), "first": first, "rows": _NO_LIMIT}
        return stop, database.read_batch(PLANNED_ONCE + text, **given, **parameters)[0]

    def batches(first: int, end: int) -> Iterator[Columns]:
        while first < end and not abandoned.is_set():
            first, columns = retried(partial(batch, first, end))
            yield columns

    abandoned = Event()
    if not len(refs) or ends[-1] <= (rows or PAGE_ROWS):
        return _joined(batches(0, len(refs)))
    # A query keeps only one of Neo4j's cores busy, so the second half is read beside the first.
    middle = int(np.searchsorted(ends, ends[-1] // 2))
    with ThreadPoolExecutor(1) as aside:
        second_half = aside.submit(lambda: list(batches(middle, len(refs))))

        def both_halves() -> Iterator[Columns]:
            yield from batches(0, middle)
            yield from second_half.result()

        try:
            return _joined(both_halves())
        finally:
            abandoned.set()


def _pages_by_id(database: Database, text: str, rows: int, parameters: dict[str, Any]) -> Iterator[Columns]:
    """Yield pages in the order of ids, so that an edit made meanwhile cannot shift other rows out of view."""

    def page(start: Any) -> tuple[int, Columns]:
        size = database.batch_size(rows)
        return size, database.read_batch(PLANNED_ONCE + text, start=start, rows=size, **parameters)[0]

    # Cypher compares only within a type, so numbers and text take a pass each.
    for start in float("-inf"), "":
        while True:
            size, columns = retried(partial(page, start))
            if len(ids := columns["ids"]) < size:
                yield columns
                break
            # The last id's rows may be cut short, so the next page starts with them again.
            start = ids[-1]
            # Without an index, Neo4j sorts text by code point but compares it by UTF-16 unit.
            if isinstance(start, str) and max(start, default="") >= "\ue000":
                raise _UnsafeBoundaryError
            whole = ids.index(start)
            yield {name: values[:whole] for name, values in columns.items()}
            if not whole:
                rows *= 2


def _pages_by_range(database: Database, kind: Kind, name: str, after: int) -> Iterator[Columns]:
    """Yield the element ids of a kind's nodes that are stored after a place, trying every place in turn."""
    text = PLANNED_ONCE + kind.statement("read/refs_in_range")

    def page(after: int) -> tuple[int, Columns]:
        last = after + database.batch_size(PAGE_ROWS)
        return last, database.read_batch(text, hypergraph=name, after=after, last=last)[0]

    for end in database.read(kind.statement("read/last_place")):
        while after < end["place"]:
            after, columns = retried(partial(page, after))
            yield columns


def _joined(pages: Iterator[Columns]) -> Columns:
    columns: Columns = defaultdict(list)
    for page in pages:
        for name, values in page.items():
            columns[name].extend(values)
        progress.report("Reading", max(map(len, columns.values())), 0)
    return columns
