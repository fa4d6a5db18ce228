"""Plain JSON and JSON Lines: lists of members, a mapping of id to members, or objects as a table's rows."""

from collections.abc import Callable, Sequence
from itertools import chain
from typing import Any

from hyperfuse_core import limits
from hyperfuse_core.errors import InputError, brief
from hyperfuse_core.formats.builder import assembled
from hyperfuse_core.formats.options import LAYOUT_OPTIONS, TABLE_OPTIONS, Options
from hyperfuse_core.formats.registry import reads
from hyperfuse_core.formats.tables.table import Table
from hyperfuse_core.formats.text import json_text
from hyperfuse_core.formats.text.json_text import json_array, json_id, json_object
from hyperfuse_core.formats.text.source import Source
from hyperfuse_core.formats.text.spellings import respelled
from hyperfuse_core.hypergraph import Hypergraph
from hyperfuse_core.ids import Id
from hyperfuse_core.messages import option

_OPTIONS = (*TABLE_OPTIONS, "encoding")
_EDGE_KEYS, _VERTEX_KEYS = ("hyperedges", "edges"), ("vertices", "nodes")


def _is_document(source: Source) -> bool:
    return source.json_if_any is not None


def _is_lines(source: Source) -> bool:
    return json_text.starts_as_json(source.head) == "lines"


@reads("json", "plain JSON", ".json", options=_OPTIONS, loose=True, resembles=_is_document)
def read_json(source: Source) -> Hypergraph | Table:
    """Read one document. The hyperedges may stand under the key `edges`, beside a list of `nodes`."""
    document, path, vertices = source.json, "$", []
    if key := wrapping_key(document):
        for name in document.keys() & _VERTEX_KEYS:
            vertices += _members(document[name], f"$.{name}", source.options)
        if others := sorted(document.keys() - {key, *_VERTEX_KEYS}):
            source.assume(f"Only {key} were read, and not {brief(others)[1:-1]}.")
        document, path = document[key], f"$.{key}"
    if isinstance(document, dict):
        ids = [json_id(id_, f"A key of {path}") for id_ in document]
        lists = list(document.values())
        return _from_lists(lists, lambda at: f"{path}[{brief(ids[at])}]", ids, vertices, source, "JSON")
    entries = json_array(document, path)
    if entries and isinstance(entries[0], dict):
        objects = [json_object(entry, f"{path}[{at}]") for at, entry in enumerate(entries)]
        return _table(objects, range(1, len(objects) + 1), "object", "JSON objects", source)
    return _from_lists(entries, lambda at: f"{path}[{at}]", None, vertices, source, "JSON")


@reads("jsonl", "JSON Lines", ".jsonl", ".ndjson", options=_OPTIONS, resembles=_is_lines)
def read_json_lines(source: Source) -> Hypergraph | Table:
    """Read a list of members, or an object that is a table's row, from each line."""
    values, lines = json_text.parse_json_lines(source.text, source.assume)
    if not values:
        raise InputError("There is nothing to frame: every line is blank.")
    if len(values) == 1 and isinstance(values[0], list) and source.json_if_any:  # one array of all
        return read_json(source)
    if isinstance(values[0], dict):
        objects = [json_object(value, f"Line {line}") for value, line in zip(values, lines, strict=True)]
        return _table(objects, lines, "line", "JSON Lines of objects", source)
    return _from_lists(values, lambda at: f"Line {lines[at]}: $", None, [], source, "JSON Lines")


def wrapping_key(document: Any) -> str | None:
    """Return the key under which a document holds its lists of members, if it has one."""
    if not isinstance(document, dict) or "incidences" in document:
        return None
    for key in _EDGE_KEYS:
        edges = document.get(key)
        lists = edges.values() if isinstance(edges, dict) else edges if isinstance(edges, list) else ()
        if isinstance(next(iter(lists), None), list):
            return key
    return None


def _from_lists(
    lists: list[Any], path: Callable[[int], str], ids: Any, vertices: list[Id], source: Source, title: str
) -> Hypergraph:
    options = source.options
    if name := next((name for name in options.given() if name in LAYOUT_OPTIONS), None):
        raise InputError(f"{option(name)} applies to JSON objects, and these are lists of members.")
    plain = set(map(type, lists)) <= {list} and set(map(type, chain.from_iterable(lists))) <= {str, int}
    if not plain or options.missing or options.numbers:
        lists = [_members(members, path(at), options) for at, members in enumerate(lists)]
    found = Hypergraph.from_edges(lists, vertices)
    description = f"{title}, {'a list' if ids is None else 'a key'} a hyperedge"
    return assembled(description, found.vertex_ids, (found.offsets, found.members), edge_ids=ids, place=path)


def _members(members: Any, path: str, options: Options) -> list[Id]:
    """Return the ids in an array. `null` is no id, unless it is among the missing values."""
    skip_null = "null" in (options.missing or ())
    items = enumerate(json_array(members, path))
    ids = [json_id(item, f"{path}[{at}]") for at, item in items if not (item is None and skip_null)]
    return [id_ for id_ in respelled(ids, options, integers=True) if id_ is not None]


def _table(objects: list[Any], numbers: Sequence[int], unit: str, title: str, source: Source) -> Table:
    names = list(dict.fromkeys(chain.from_iterable(objects)))
    limits.check_cell_count(len(names) * len(objects))
    if len(names) == len(objects) > 1 and all(len(each) == 1 for each in objects):
        raise InputError("Each object has a key of its own. To name hyperedges, put all keys in one object.")
    shown = [name.encode(errors="replace").decode() for name in names]

    def cells(at: int) -> list[Any]:
        return [each.get(names[at]) for each in objects]

    return Table(source, title, shown, cells, numbers, unit, integer_ids=True)
