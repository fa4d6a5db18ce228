"""Other libraries' objects as hypergraphs. None of those libraries is imported here."""

from typing import Any, Literal

import numpy as np

from hyperfuse_core import limits
from hyperfuse_core.errors import InputError
from hyperfuse_core.formats.builder import Builder, grouped
from hyperfuse_core.formats.files.hif import take_multiplicity
from hyperfuse_core.formats.text.jsonable import jsonable
from hyperfuse_core.hypergraph import Hypergraph, Reading, Record
from hyperfuse_core.ids import checked_id


def from_incidence_matrix(matrix: Any) -> Hypergraph:
    """Convert a SciPy sparse matrix: a row a vertex, a column a hyperedge, and entries the multiplicities."""
    if matrix.ndim != 2:
        raise InputError("An incidence matrix has two dimensions: a row a vertex, and a column a hyperedge.")
    entries = matrix.tocsc(copy=True)
    entries.sum_duplicates()
    entries = entries.tocoo()
    counts = (
        np.nan_to_num(entries.data.real.astype(np.float64)).clip(0, limits.MAX_MULTIPLICITY).astype(np.int64)
    )
    for at in np.flatnonzero(counts != entries.data)[:1]:
        raise InputError(
            f"The incidence matrix has {entries.data[at]} at row {entries.row[at]}, column {entries.col[at]}."
            f" An entry is a multiplicity: a whole number from 0 to the limit of {limits.MAX_MULTIPLICITY:,}."
        )
    vertex_count, edge_count = matrix.shape
    offsets, members = grouped(entries.col, entries.row, edge_count, counts)
    return Hypergraph(
        vertex_ids=range(vertex_count),
        edge_ids=range(edge_count),
        offsets=offsets,
        members=members,
        automatic_edge_ids=True,
        reading=Reading("incidence matrix, a row a vertex and a column a hyperedge"),
    )


def from_xgi(network: Any, network_type: str) -> Hypergraph:
    """Convert an XGI network, with its attributes and directions."""
    builder = Builder()
    for vertex in network.nodes:
        builder.add_vertex(checked_id(vertex), _record(dict(network.nodes[vertex])))
    directions: tuple[Literal["head", "tail"], ...] = ("tail", "head")
    for edge in network.edges:
        builder.add_edge(checked_id(edge), _record(dict(network.edges[edge])))
        if network_type == "directed":
            for direction, members in zip(directions, network.edges.dimembers(edge), strict=True):
                for vertex in sorted(map(checked_id, members), key=repr):
                    builder.add_membership(checked_id(edge), vertex, Record(direction=direction))
        else:
            for vertex in sorted(map(checked_id, network.edges.members(edge)), key=repr):
                builder.add_membership(checked_id(edge), vertex, Record())
    # XGI has no public way to list a network's own attributes; its writers read this one too.
    return builder.build("XGI hypergraph", jsonable(network._net_attr), network_type)


def from_hypernetx(network: Any) -> Hypergraph:
    """Convert a HyperNetX hypergraph, with its properties and weights."""
    builder = Builder()
    for vertex, record in _hypernetx_records(network.nodes):
        builder.add_vertex(checked_id(vertex), record)
    for edge, record in _hypernetx_records(network.edges):
        builder.add_edge(checked_id(edge), record)
    directed = False
    for (edge, vertex), record in _hypernetx_records(network.incidences):
        if record.get("attrs", {}).get("direction") in ("head", "tail"):
            record["direction"], directed = record["attrs"].pop("direction"), True
            if not record["attrs"]:
                del record["attrs"]
        multiplicity = take_multiplicity(record, f"incidences[{edge!r}, {vertex!r}]")
        builder.add_membership(checked_id(edge), checked_id(vertex), record, multiplicity)
    metadata = {} if network.name is None else {"name": jsonable(network.name)}
    return builder.build("HyperNetX hypergraph", metadata, "directed" if directed else None)


def _hypernetx_records(view: Any) -> list[tuple[Any, Record]]:
    """Return each item's properties, without the weight of 1 that HyperNetX gives to everything."""
    table = view.to_dataframe
    records = []
    for key, row in zip(table.index, table.to_dict("records"), strict=True):
        weight, others = jsonable(row.pop("weight", 1)), row.pop("misc_properties", None)
        attrs = {name: value for name, value in jsonable(row).items() if value is not None}
        record = _record(attrs | (others if isinstance(others, dict) else {}))
        if type(weight) in (int, float) and weight != 1:
            record["weight"] = weight
        records.append((key, record))
    return records


def _record(attrs: dict[Any, Any]) -> Record:
    return Record(attrs=jsonable(attrs)) if attrs else Record()
