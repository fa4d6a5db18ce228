"""Other libraries' objects as hypergraphs. None of those libraries is imported here."""

from typing import Any

import numpy as np

from hyperfuse_core import limits
from hyperfuse_core.errors import InputError
from hyperfuse_core.formats.builder import Builder, assembled, attributes, grouped
from hyperfuse_core.formats.files.hif import take_multiplicity
from hyperfuse_core.formats.text.jsonable import jsonable
from hyperfuse_core.hypergraph import Hypergraph, Record
from hyperfuse_core.ids import checked_id


def from_incidence_matrix(matrix: Any) -> Hypergraph:
    """Convert a SciPy sparse matrix: a row a vertex, a column a hyperedge, and entries the multiplicities."""
    if matrix.ndim != 2:
        raise InputError("An incidence matrix has two dimensions: a row a vertex, and a column a hyperedge.")
    entries = matrix.tocsc(copy=True)
    entries.sum_duplicates()
    entries = entries.tocoo()
    counts = np.nan_to_num(entries.data.real.astype(float)).clip(0, limits.MAX_MULTIPLICITY).astype(np.int64)
    for at in np.flatnonzero(counts != entries.data)[:1]:
        raise InputError(
            f"The incidence matrix has {entries.data[at]} at row {entries.row[at]}, column {entries.col[at]}."
            f" An entry is a multiplicity: a whole number from 0 to the limit of {limits.MAX_MULTIPLICITY:,}."
        )
    vertex_count, edge_count = matrix.shape
    description = "incidence matrix, a row a vertex and a column a hyperedge"
    return assembled(description, range(vertex_count), grouped(entries.col, entries.row, edge_count, counts))


def from_xgi(network: Any, network_type: str) -> Hypergraph:
    """Convert an XGI network, with its attributes and directions."""
    builder = Builder()
    for vertex in network.nodes:
        builder.add_vertex(checked_id(vertex), attributes(jsonable(network.nodes[vertex])))
    directed = network_type == "directed"
    records = [Record(direction="tail"), Record(direction="head")] if directed else [Record()]
    for edge in network.edges:
        builder.add_edge(checked_id(edge), attributes(jsonable(network.edges[edge])))
        sides = network.edges.dimembers(edge) if directed else [network.edges.members(edge)]
        for record, members in zip(records, sides, strict=True):
            for vertex in sorted(map(checked_id, members), key=repr):
                builder.add_membership(checked_id(edge), vertex, record)
    # XGI has no public way to list a network's own attributes; its writers read this one too.
    metadata = jsonable(network._net_attr)
    return builder.build("XGI hypergraph", metadata, network_type=network_type, check_limits=False)


def from_hypernetx(network: Any) -> Hypergraph:
    """Convert a HyperNetX hypergraph, with its properties and weights."""
    builder = Builder()
    for vertex, record in _hypernetx_records(network.nodes):
        builder.add_vertex(checked_id(vertex), record)
    for edge, record in _hypernetx_records(network.edges):
        builder.add_edge(checked_id(edge), record)
    network_type = None
    for (edge, vertex), record in _hypernetx_records(network.incidences):
        if record.get("attrs", {}).get("direction") in ("head", "tail"):
            record["direction"], network_type = record["attrs"].pop("direction"), "directed"
            if not record["attrs"]:
                del record["attrs"]
        multiplicity = take_multiplicity(record, f"incidences[{edge!r}, {vertex!r}]")
        builder.add_membership(checked_id(edge), checked_id(vertex), record, multiplicity)
    metadata = {} if network.name is None else {"name": jsonable(network.name)}
    return builder.build("HyperNetX hypergraph", metadata, network_type=network_type, check_limits=False)


def _hypernetx_records(view: Any) -> list[tuple[Any, Record]]:
    """Return each item's properties, without the weight of 1 that HyperNetX gives to everything."""
    table = view.to_dataframe
    records = []
    for key, row in zip(table.index, table.to_dict("records"), strict=True):
        weight, others = jsonable(row.pop("weight", 1)), row.pop("misc_properties", None)
        attrs = {name: value for name, value in jsonable(row).items() if value is not None}
        record = attributes(attrs | jsonable(others if isinstance(others, dict) else {}))
        if type(weight) in (int, float) and weight != 1:
            record["weight"] = weight
        records.append((key, record))
    return records
