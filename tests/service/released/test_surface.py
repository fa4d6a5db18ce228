"""Nothing that a program could have been written against may disappear.

surface.txt only ever grows. With HYPERFUSE_RECORD_SURFACE=1, this test adds today's new lines to it.
"""

import inspect
import os
from itertools import count
from pathlib import Path

import typer

import hyperfuse
from hyperfuse import ogm
from hyperfuse.cli.app import app
from hyperfuse.settings import Settings
from hyperfuse.watch.watcher import Watcher
from hyperfuse.web.application import create_api
from hyperfuse.web.metrics import Metrics
from hyperfuse_core.paper.generators import random_rows
from hyperfuse_cypher.library import queries
from tests.service.store.support import FAN, MOVIES, cypher

RELEASED = Path(__file__).with_name("surface.txt")
IN_MEMORY_LAYOUT = {"offsets", "members", "annotations", "automatic_edge_ids"}  # of a Hypergraph; may change


def python_names():
    for name in hyperfuse.__all__:
        yield name
        if inspect.isfunction(thing := getattr(hyperfuse, name)):
            yield from arguments(name, thing)
        elif issubclass(thing, Exception):
            yield from (f"{name} is a {base.__name__}" for base in thing.__mro__[1:-3])
        else:
            members = {*vars(thing), *inspect.get_annotations(thing)} - IN_MEMORY_LAYOUT - {"model_config"}
            for member in (each for each in members if not each.startswith("_")):
                yield f"{name}.{member}"
                if inspect.isfunction(found := getattr(thing, member, None)) or inspect.ismethod(found):
                    yield from arguments(f"{name}.{member}", found)
    for name, model in inspect.getmembers(
        ogm, lambda each: getattr(each, "__module__", None) == ogm.__name__
    ):
        if not name.startswith("_"):
            yield from (f"ogm.{name}.{member}" for member in vars(model) if not member.startswith("_"))


def arguments(name, function):
    for at, parameter in enumerate(inspect.signature(function).parameters.values()):
        place = "" if parameter.kind is parameter.KEYWORD_ONLY else f" at {at}"
        yield f"{name}({parameter.name}){place}"
        if parameter.default is not parameter.empty:
            yield f"{name}({parameter.name}) is optional"


def flags(command, path="hyperfuse"):
    yield path
    positions = count()
    for parameter in command.params:
        options = [each for each in parameter.opts if each.startswith("-")]
        yield from (f"{path} {each}" for each in options or [f"argument {next(positions)}"])
    for name, subcommand in getattr(command, "commands", {}).items():
        yield from flags(subcommand, f"{path} {name}")


def routes(store):
    spec = create_api(Settings(), store, Watcher(store)).openapi()

    def shape(schema, path):
        schema = spec["components"]["schemas"].get(schema.get("$ref", "").split("/")[-1], schema)
        for name, inner in schema.get("properties", {}).items():
            yield f"{path}.{name}"
            yield from shape(inner, f"{path}.{name}")
        for inner in [*schema.get("anyOf", []), *([schema["items"]] if schema.get("items") else [])]:
            yield from shape(inner, path)

    for path, methods in spec["paths"].items():
        for method, operation in methods.items():
            yield (route := f"{method.upper()} {path}")
            yield from (f"{route} ?{each['name']}" for each in operation.get("parameters", []))
            successes = {status: body for status, body in operation["responses"].items() if status < "300"}
            for part, body in {"body": operation.get("requestBody", {}), **successes}.items():
                for content in body.get("content", {}).values():
                    yield from shape(content.get("schema", {}), f"{route} {part} ")


def keys(value, path):
    if isinstance(value, dict):
        for key, inner in value.items():
            yield f"{path}.{key}"
            yield from keys(inner, f"{path}.{key}") if key != "signal" else ()
    elif isinstance(value, list):
        for inner in value:
            yield from keys(inner, path)


def json_keys(cli, fan, folder):
    commands = [
        *(["frame", fan], ["load", fan, "--name", "loaded"], ["recompute", "h"], ["list"], ["show", "h"]),
        *(
            ["verify", "h"],
            ["query"],
            ["explain", fan, "v", "x"],
            ["explain", fan, "u", "v"],
            ["signals", fan],
        ),
        *(["experiment", "--runs", 1], ["export", "h", "-o", folder / "h.json"], ["db", "status"]),
        *(["essential", fan], ["explain", fan, "--member", "u", "--member", "v", "--member", "y"]),
        *(["derivations", fan], ["wait", "h"]),
        *(["draw", fan, "-o", folder / "fan.svg"], ["drop", "loaded", "--yes"]),
    ]
    for command in commands:
        yield from keys(cli(*command, "--json").json, f"{command[0]} ")
    yield from (f"class table {column}" for column in hyperfuse.frames(FAN).to_dataframe())


def graph(store):
    private = "fingerprint", "revision", "dataRevision", "framesVersion", "firstVertex"
    nodes = """MATCH (n) WHERE n.hypergraph IS NOT NULL
    UNWIND keys(n) AS key RETURN DISTINCT labels(n)[0] AS label, key"""
    yield from (f"{row['label']}.{row['key']}" for row in store.query(nodes) if row["key"] not in private)
    for row in store.query(
        """MATCH (a)-[r]->(b) WHERE a.hypergraph = b.hypergraph
        RETURN DISTINCT labels(a)[0] AS a, type(r) AS type, keys(r) AS keys, labels(b)[0] AS b"""
    ):
        yield from (f"({row['a']})-[{row['type']}]->({row['b']}) {key}".strip() for key in ["", *row["keys"]])


def library(store):
    for name, query in queries().items():
        yield from (f"{name} ${each.name}" for each in query.parameters)
        given = {each.name: "v" for each in query.parameters if each.required} | {"hypergraph": "h"}
        yield from (f"{name} returns {column}" for column in store.query(name, given).columns)


def metrics(store):
    watcher = Watcher(store)
    watcher.confirmed_at["h"] = 0
    exposed = Metrics(store, watcher)
    store.recompute("h")
    lines = exposed.render()[0].decode().splitlines()
    return {
        line.split()[2] for line in lines if line.startswith("# TYPE hyperfuse") and "_created" not in line
    }


def test_all_that_was_released_is_still_there(db_cli, store, driver, fan, tmp_path):
    store.load("h", FAN)
    cypher(store, "CREATE (:Person {name: 'Ada'})-[:ACTED_IN]->(:Movie {title: 'Dawn'})")
    store.attach("attached", **MOVIES)
    hyperfuse.connect(driver, memory_budget=1).load("refused", random_rows(200, 3, seed=1))
    parts = {
        "python": python_names(),
        "command": flags(typer.main.get_command(app)),
        "setting": (
            field.validation_alias or f"HYPERFUSE_{name.upper()}"
            for name, field in Settings.model_fields.items()
        ),
        "route": routes(store),
        "json": json_keys(db_cli, fan, tmp_path),
        "graph": graph(store),
        "query": library(store),
        "metric": metrics(store),
    }
    today = {f"{part}: {line}" for part, lines in parts.items() for line in lines}
    released = set(RELEASED.read_text().splitlines())
    if os.environ.get("HYPERFUSE_RECORD_SURFACE"):
        released |= today
        RELEASED.write_text("".join(f"{line}\n" for line in sorted(released)))
    assert sorted(released - today) == [], "gone, so a program written against a release would break"
    assert not today - released, "new: if it is meant to be kept, record it"
