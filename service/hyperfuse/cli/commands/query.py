"""The `query` command: run Cypher, a script of several statements, or a query from the library."""

import sys
from collections import Counter
from dataclasses import asdict
from typing import Annotated, Any

from typer import Argument, Option

import hyperfuse
from hyperfuse.cli.columns import cell, print_table
from hyperfuse.cli.flags import AsCsv, AsJson, check_one_format
from hyperfuse.cli.inputs import opened_store, say_where_written
from hyperfuse.cli.output import print_csv, print_json, print_message, print_paragraph, print_result
from hyperfuse.cli.query_flags import Param, typed_parameters
from hyperfuse.cli.spelling import with_flags
from hyperfuse.cli.streams import read_input
from hyperfuse.store.views.script import split_script
from hyperfuse_core.errors import HyperfuseError, InputError
from hyperfuse_core.wording import counted
from hyperfuse_cypher.library import Query, queries

_PIPE_SECONDS = 1  # that a bare `query` waits for standard input, before it lists the library
_SINGULARS = {"properties": "property", "indexes": "index"}


def query(
    cypher: Annotated[
        str | None,
        Argument(metavar="[CYPHER-OR-NAME]", help="With none, reads standard input, or lists the library."),
    ] = None,
    file: Annotated[
        str | None, Option("--file", "-f", metavar="FILE", help="Run the statements in this file.")
    ] = None,
    param: Param = None,
    write: Annotated[bool, Option("--write", help="Allow changes to the database.")] = False,
    as_csv: AsCsv = False,
    as_json: AsJson = False,
) -> None:
    """Run Cypher, or a query from the library.

    Statements with semicolons between them run in order, each in its own transaction, until one fails.
    """
    check_one_format(as_csv, as_json)
    if cypher is not None and file is not None:
        raise InputError("Give either Cypher or --file, not both.")
    bare = cypher is None and file is None and not (write or param or as_csv)
    script = _read_script(cypher or file, bare) if cypher in (None, "-") else str(cypher)
    if bare and not script.strip():
        _list_library(as_json)
        return
    if not (statements := split_script(script)):
        raise InputError("No Cypher to run. Give it as an argument or with --file, or pipe it in.")
    parameters = typed_parameters(param or [])
    answers: list[hyperfuse.Rows] = []
    with opened_store() as store:
        try:
            for number, statement in enumerate(statements, 1):
                place = f"Statement {number:,} of {len(statements):,}, at line {statement.line:,}: "
                alone = len(statements) == statement.line == 1
                answers.append(_run(store, statement.text, parameters, write, "" if alone else place))
        except BaseException:
            if write and answers:
                ran = counted(len(answers), "statement")
                print_message(f"{ran} ran before the fault. {_count_changes(answers)}")
                say_where_written(store)
            raise
        tables = [rows for rows in answers if rows.columns]
        _print_rows(tables, as_csv, as_json)
        if write:
            (print_message if tables or as_csv or as_json else print_result)(_count_changes(answers))
            say_where_written(store)


def _run(
    store: "hyperfuse.Store", cypher: str, parameters: dict[str, Any], write: bool, place: str
) -> "hyperfuse.Rows":
    """Run one statement. Its errors and warnings begin with its `place` in the script."""
    try:
        rows = store.query(cypher, parameters, write=write)
    except HyperfuseError as error:
        named = queries().get(cypher) if type(error) is InputError else None
        usage = f"\nUsage: hyperfuse query {_usage(named)}" if named else ""
        raise type(error)(place + with_flags(error) + usage) from error
    for warning in rows.warnings:
        print_message(f"Warning: {place}{warning}")
    return rows


def _print_rows(tables: "list[hyperfuse.Rows]", as_csv: bool, as_json: bool) -> None:
    """JSON and CSV are one document, with the rows of all statements. Otherwise each has its own table."""
    if as_json:
        print_json([row for rows in tables for row in rows])
    elif as_csv:
        if columns := list(dict.fromkeys(column for rows in tables for column in rows.columns)):
            print_csv(columns, (map(row.get, columns) for rows in tables for row in rows))
    else:
        for at, rows in enumerate(tables):
            if at:
                print_result()
            if not rows:
                print_message("No rows.")
            elif len(rows) == len(rows.columns) == 1:
                print_result(cell(rows[0][rows.columns[0]]))
            else:
                print_table(rows.columns, [list(row.values()) for row in rows])


def _count_changes(answers: "list[hyperfuse.Rows]") -> str:
    """Return a sentence like "2 nodes created, 1 property set."."""
    parts = []
    for name, count in sum((Counter(rows.counters) for rows in answers), Counter[str]()).items():
        things, verb = name.split("_")
        noun = _SINGULARS.get(things, things.removesuffix("s")) if count == 1 else things
        parts.append(f"{count:,} {noun} {verb}")
    return f"{', '.join(parts)}." if parts else "Nothing changed."


def _read_script(file: str | None, bare: bool) -> str:
    """Return the text of a file, or of standard input: in any case for "-", and for None if it is piped."""
    from hyperfuse.settings import decode_text, read_text

    if file is not None and file != "-":
        return read_text(file)
    if sys.stdin is None or (file is None and sys.stdin.isatty()):
        return ""
    try:  # A program may list the library while it holds our standard input open, so that wait is bounded.
        content = read_input(_PIPE_SECONDS) if bare else sys.stdin.buffer.read()
    except OSError as error:
        raise InputError(f"Standard input cannot be read: {error.strerror}.") from error
    if content is None:
        print_message("Nothing came on standard input. To wait for Cypher there, run: hyperfuse query -")
    return decode_text(content or b"", "Standard input")


def _list_library(as_json: bool) -> None:
    if as_json:
        print_json([asdict(each) for each in queries().values()])
        return
    for each in queries().values():
        print_result(_usage(each))
        print_paragraph(each.purpose, "    ")


def _usage(named: Query) -> str:
    required, optional = " --param {}=...", " [--param {}=...]"
    flags = [(required if each.required else optional).format(each.name) for each in named.parameters]
    return named.name + "".join(flags)
