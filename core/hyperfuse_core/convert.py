"""The one gate that turns what users hold in Python into a `Hypergraph`."""

from collections.abc import Iterable
from os import PathLike
from typing import Any

import numpy as np

from hyperfuse_core.errors import InputError
from hyperfuse_core.hypergraph import Hypergraph, from_rows


def as_hypergraph(data: Any) -> Hypergraph:
    if isinstance(data, Hypergraph):
        return data
    if isinstance(data, np.ndarray) and data.ndim == 2 and data.dtype.kind in "iu":
        return from_rows(data)
    if isinstance(data, str | bytes | PathLike):
        raise InputError(f"Expected hyperedges, not {data!r}. To read a file, use hyperfuse.read(path).")
    if isinstance(data, Iterable):
        return Hypergraph.from_edges(data)
    raise InputError(f"Cannot make a hypergraph from a {type(data).__name__}.")
