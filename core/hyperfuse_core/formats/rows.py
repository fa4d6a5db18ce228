"""Rows that arrive one by one, as those of a query do, gathered into a table."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from itertools import chain, islice
from typing import Any

from hyperfuse_core.errors import InputError, brief
from hyperfuse_core.formats.tables.arrow_cells import PLAIN_TYPES
from hyperfuse_core.formats.tables.attributes import attributes_of
from hyperfuse_core.formats.tables.table import Table
from hyperfuse_core.formats.text.source import Source
from hyperfuse_core.hypergraph import Hypergraph
from hyperfuse_core.ids import Id, NamedId
from hyperfuse_core.limits import check_cell_count

_BATCH = 10_000  # rows


def table_of_rows(
    source: Source, names: Sequence[str], rows: Iterable[Sequence[Any]], convert: Callable[[Any], Any]
) -> tuple[Table, dict[Id, str]]:
    """Return the rows as a table, and the names that came with ids."""
    columns: list[list[Any]] = [[] for _ in names]
    held: dict[Any, Any] = {}
    id_names: dict[Id, str] = {}
    table = Table(source, "a table", names, columns.__getitem__, range(1, 2**62))

    def kept(value: Any, within_list: bool = False) -> Any:
        if type(value) not in PLAIN_TYPES and type(value) is not list:
            value = convert(value)
        if isinstance(value, NamedId):
            if value.name is not None:
                id_names[value.id] = value.name
            value = value.id
        if isinstance(value, dict) or (isinstance(value, list) and within_list):
            raise InputError(f"{brief(value)}{' within a list' * within_list}, which is not an id")
        if isinstance(value, list):
            return [kept(item, within_list=True) for item in value]
        return held.setdefault(value, value) if type(value) is str else value

    count, stream = 0, iter(rows)
    while batch := list(islice(stream, _BATCH)):
        for at, values in enumerate(zip(*batch, strict=True)):
            types = set(map(type, values))
            if types <= PLAIN_TYPES:
                columns[at] += map(held.setdefault, values, values)
            elif types == {list} and set(map(type, chain.from_iterable(values))) <= PLAIN_TYPES:
                columns[at] += values
            else:
                columns[at] += table.converted(kept, values, at, count)
        check_cell_count((count := count + len(batch)) * len(names))
    return replace(table, numbers=range(1, count + 1), integer_ids=True, may_be_empty=True), id_names


def with_names(hypergraph: Hypergraph, id_names: dict[Id, str], has_kinds: bool) -> Hypergraph:
    """Return the hypergraph with these names on its vertices and hyperedges, where no column gave one.

    A vertex of a kind, such as `drug:17`, takes the name of its value.
    """
    vertices, edges = dict(hypergraph.annotations.vertices), dict(hypergraph.annotations.edges)
    edge_ids = () if hypergraph.automatic_edge_ids else hypergraph.edge_ids
    for ids, records in (hypergraph.vertex_ids, vertices), (edge_ids, edges):
        for at, id_ in enumerate(ids if id_names else ()):
            attrs = records[at]["attrs"] if at in records else {}
            if name := id_names.get(attrs["value"] if has_kinds and records is vertices else id_):
                attributes_of(records, at).setdefault("name", name)
    return replace(hypergraph, annotations=replace(hypergraph.annotations, vertices=vertices, edges=edges))
