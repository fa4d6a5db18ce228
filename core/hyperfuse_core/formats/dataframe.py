"""pandas DataFrames, read like any other table. pandas is never imported here."""

import sys
from dataclasses import replace
from typing import Any

from hyperfuse_core.formats.options import TABLE_OPTIONS, Options
from hyperfuse_core.formats.registry import check_options_apply
from hyperfuse_core.formats.tables.layouts import from_table
from hyperfuse_core.formats.tables.table import Table
from hyperfuse_core.hypergraph import Hypergraph, Reading
from hyperfuse_core.messages import Message


def is_dataframe(data: object) -> bool:
    """Return whether the object is a pandas DataFrame."""
    return isinstance(data, getattr(sys.modules.get("pandas"), "DataFrame", ()))


def read_dataframe(frame: Any, options: Options) -> Hypergraph:
    """Return the hypergraph in a DataFrame. Its index is used only for an incidence matrix's rows."""
    check_options_apply(options, "DataFrame", TABLE_OPTIONS)
    names, columns = list(map(str, frame.columns)), [frame.iloc[:, at] for at in range(frame.shape[1])]
    if options.edges_in and options.id_column is None and type(frame.index).__name__ != "RangeIndex":
        names, columns = ["", *names], [frame.index.to_series(), *columns]
    assumptions: list[str] = []
    table = Table(
        description="DataFrame",
        names=names,
        cells=lambda at: _values(columns[at]),
        numbers=range(len(frame)),
        options=options,
        assume=assumptions.append,
        integer_ids=True,
    )
    hypergraph = from_table(table)
    assert hypergraph.reading is not None
    notes = tuple(map(Message, assumptions))
    return replace(hypergraph, reading=Reading(hypergraph.reading.description, notes))


def _values(series: Any) -> list[Any]:
    return [
        None if missing else value
        for value, missing in zip(series.tolist(), series.isna().tolist(), strict=True)
    ]
