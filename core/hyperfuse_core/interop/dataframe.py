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
    return isinstance(data, getattr(sys.modules.get("pandas"), "DataFrame", ()))


def read_dataframe(frame: Any, options: Options) -> Hypergraph:
    check_options_apply(options, "DataFrame", TABLE_OPTIONS)
    assumptions: list[str] = []
    table = Table(
        description="DataFrame",
        names=list(map(str, frame.columns)),
        cells=lambda at: _values(frame.iloc[:, at]),
        numbers=range(len(frame)),
        assume=assumptions.append,
        integer_ids=True,
    )
    hypergraph = from_table(table, options)
    assert hypergraph.reading is not None
    return replace(
        hypergraph, reading=Reading(hypergraph.reading.description, tuple(map(Message, assumptions)))
    )


def _values(series: Any) -> list[Any]:
    return [
        None if missing else value
        for value, missing in zip(series.tolist(), series.isna().tolist(), strict=True)
    ]
