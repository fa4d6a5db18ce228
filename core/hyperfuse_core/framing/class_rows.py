"""Each vertex's class in each layer, as the columns of a table.

Frames and classes are numbered from 0 across all layers, in the order of `Frames` and of `Frame.classes`.
The vertices of refused components are left out.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np

from hyperfuse_core.framing.quotient import FramedLayer
from hyperfuse_core.hypergraph import Hypergraph, ids_at, vertex_name


def class_columns(hypergraph: Hypergraph, layers: Sequence[FramedLayer]) -> dict[str, list[Any]]:
    """Return the columns of `Frames.to_dataframe`, sorted by class."""
    columns = "vertex", "name", "edgeSize", "frame", "class", "classSize"
    table: dict[str, list[Any]] = {column: [] for column in columns}
    first_frame = first_class = 0
    for framed in layers:
        classes = framed.component_classes.order
        classes = classes[~np.isin(framed.class_component[classes], list(framed.fusion.failures))]
        rows, offsets = framed.class_vertices.gather(classes)
        vertices = framed.layer.vertices[rows]
        table["vertex"] += ids_at(hypergraph.vertex_ids, vertices)
        table["name"] += [vertex_name(hypergraph, vertex) for vertex in vertices.tolist()]
        table["edgeSize"] += [framed.layer.edge_size] * len(rows)
        table["frame"] += (framed.layer.vertex_component[rows] + first_frame).tolist()
        table["class"] += (np.repeat(np.arange(len(classes)), np.diff(offsets)) + first_class).tolist()
        table["classSize"] += framed.class_sizes[framed.vertex_class[rows]].tolist()
        first_frame += framed.layer.component_count
        first_class += len(classes)
    if not any(table["name"]):
        del table["name"]
    return _with_kinds(table, hypergraph)


def _with_kinds(table: dict[str, list[Any]], hypergraph: Hypergraph) -> dict[str, list[Any]]:
    """Split each id like `drug:17` into the `kind` and the `value` that was read, for joining on."""
    parts = {
        id_: (attrs["kind"], attrs["value"])
        for at, record in hypergraph.annotations.vertices.items()
        if {"kind", "value"} <= (attrs := record.get("attrs", {})).keys()
        and (id_ := hypergraph.vertex_ids[at]) == f"{attrs['kind']}:{attrs['value']}"
    }
    if not parts:
        return table
    split = [parts.get(vertex, (None, None)) for vertex in table["vertex"]]
    kinds, values = [kind for kind, _ in split], [value for _, value in split]
    return {"vertex": table["vertex"], "kind": kinds, "value": values, **table}
