"""The one gate that turns what users hold in Python into a `Hypergraph`."""

from collections.abc import Iterable
from os import PathLike
from typing import Any

import numpy as np

from hyperfuse_core.errors import InputError
from hyperfuse_core.formats.dataframe import is_dataframe, is_instance
from hyperfuse_core.formats.options import Options
from hyperfuse_core.formats.read import read_dataframe
from hyperfuse_core.hypergraph import Hypergraph, from_rows
from hyperfuse_core.interop.objects import from_hypernetx, from_incidence_matrix, from_xgi

# A simplicial complex is also an XGI hypergraph, so it comes first.
_XGI_TYPES = {"SimplicialComplex": "asc", "DiHypergraph": "directed", "Hypergraph": "undirected"}


def as_hypergraph(data: Any) -> Hypergraph:
    """Return a `Hypergraph`, from any of the forms that `hyperfuse.frames` takes.

    In an integer array or a DataFrame a row is a hyperedge. In a sparse incidence matrix a row is a vertex
    and a column a hyperedge, as XGI and HyperNetX have it.

    >>> from scipy.sparse import csr_array
    >>> dict(as_hypergraph(csr_array([[1, 0], [2, 1], [0, 1]])).edges())
    {0: [0, 1, 1], 1: [1, 2]}
    """
    if isinstance(data, Hypergraph):
        return data
    if isinstance(data, np.ndarray) and data.ndim == 2 and data.dtype.kind in "iu":
        return from_rows(data)
    if isinstance(data, str | bytes | bytearray | PathLike):
        raise InputError(f"Expected hyperedges, not {data!r}. To read a file, use hyperfuse.read(path).")
    if is_dataframe(data):
        return read_dataframe(data, Options())
    if is_instance(data, "pandas", "Series"):
        return Hypergraph.from_edges(data.to_dict() if data.index.is_unique else data)
    if is_instance(data, "pyarrow", "Array", "ChunkedArray"):
        return Hypergraph.from_edges(data.to_pylist())
    if is_instance(data, "scipy.sparse", "sparray", "spmatrix"):
        return from_incidence_matrix(data)
    for name, network_type in _XGI_TYPES.items():
        if is_instance(data, "xgi", name):
            return from_xgi(data, network_type)
    if is_instance(data, "hypernetx", "Hypergraph"):
        return from_hypernetx(data)
    if isinstance(data, Iterable):
        return Hypergraph.from_edges(data)
    raise InputError(
        f"Cannot make a hypergraph from the type {type(data).__name__}. Give lists of members or a mapping of"
        " ids to them; a pandas, polars or Arrow table; an integer array; a SciPy sparse matrix; or an XGI or"
        " HyperNetX hypergraph."
    )
