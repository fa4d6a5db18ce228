"""Turn what Neo4j returns into plain Python values, and rows of those into CSV."""

import csv
import io
import json
from collections.abc import Iterable, Sequence
from datetime import date, time
from typing import Any

from neo4j.graph import Node, Path, Relationship
from neo4j.spatial import Point
from neo4j.time import Date, DateTime, Duration, Time
from neo4j.vector import Vector

from hyperfuse_core.formats.tables.cells import csv_cell
from hyperfuse_core.formats.text.jsonable import jsonable


def plain(value: Any) -> Any:
    """Return the value with none of the driver's own types left in it."""
    match value:
        case Node() | dict():
            return {key: plain(each) for key, each in value.items()}
        case Relationship():
            return {"type": value.type, "properties": plain(dict(value))}
        case Path():
            steps = zip(value.nodes, value.relationships, strict=False)
            relationships = [plain(step) | {"forward": step.start_node == node} for node, step in steps]
            return {"nodes": plain(list(value.nodes)), "relationships": relationships}
        case Date() | Time() | DateTime() | Vector():
            return value.to_native()
        case Duration():
            return value.iso_format()
        case Point():
            return {"srid": value.srid, "coordinates": list(value)}
        case list():
            return [plain(each) for each in value]
    return value


def for_json(value: Any) -> Any:
    """Return a plain value as JSON can hold it: times in ISO 8601, and NaN and infinities as None.

    >>> for_json({"on": [date(2024, 2, 29)], "score": float("nan")})
    {'on': ['2024-02-29'], 'score': None}
    """
    match value:
        case dict():
            return {key: for_json(each) for key, each in value.items()}
        case list():
            return list(map(for_json, value))
        case date() | time():
            return value.isoformat()
    return jsonable(value)


def as_csv(columns: Sequence[str], rows: Iterable[Iterable[Any]]) -> str:
    r"""Return rows of plain values as CSV. A list is written as JSON, and no cell can run as a formula.

    >>> as_csv(["id", "members"], [("=1+1", [1, 2])])
    'id,members\r\n\'=1+1,"[1, 2]"\r\n'
    """
    stream = io.StringIO()
    writer = csv.writer(stream)
    writer.writerow(map(csv_cell, columns))
    writer.writerows(map(_cell, row) for row in rows)
    return stream.getvalue()


def _cell(value: Any) -> str:
    value = for_json(value)
    return csv_cell(json.dumps(value, ensure_ascii=False) if isinstance(value, list | dict | bool) else value)
