"""The flags with which a Cypher query's rows take the place of a file."""

import shlex
from typing import TYPE_CHECKING, Annotated, NamedTuple

from typer import Argument, Option

from hyperfuse.cli.flags import ReadingOptions
from hyperfuse_core.errors import InputError

if TYPE_CHECKING:
    from hyperfuse.store.load.source_query import SourceQuery
    from hyperfuse.store.views.query import Typed

FileOrQuery = Annotated[
    str | None, Argument(metavar="[FILE]", help="A file in any known format, or - for standard input.")
]
QueryFile = Annotated[str | None, Option(metavar="FILE", help="The same, with the query in a file.")]
Param = Annotated[list[str] | None, Option("--param", "-p", metavar="KEY=VALUE", help="A query's parameter.")]


class QueryFlags(NamedTuple):
    query: Annotated[
        str | None, Option("--query", metavar="CYPHER", help="Read this query's rows in place of a file.")
    ] = None
    query_file: QueryFile = None
    param: Param = None
    query_timeout: Annotated[
        float | None,
        Option(
            metavar="SECONDS", help="The longest that the query may run: the server's limit, or else 300."
        ),
    ] = None

    def source(self, argument: str | None, reading: ReadingOptions) -> "str | SourceQuery":
        """Return what is to be read: the command's argument, or else the query."""
        if [argument, self.query, self.query_file].count(None) != 2:
            raise InputError("Give exactly one thing to read: an argument, --query or --query-file.")
        if argument is not None:
            if self.param or self.query_timeout is not None:
                raise InputError("--param and --query-timeout are for a query. Give --query or --query-file.")
            return argument
        from hyperfuse.settings import read_text
        from hyperfuse.store.load.source_query import SourceQuery
        from hyperfuse.store.views.query import typed_value

        parameters = {key: typed_value(value) for key, value in typed_parameters(self.param or []).items()}
        cypher = str(self.query) if self.query_file is None else read_text(self.query_file)
        return SourceQuery(cypher, parameters, reading, self.query_timeout)

    def as_typed(self) -> str:
        """Return the flags, to be pasted into another command."""
        given = ["--query-file", self.query_file] if self.query_file else ["--query", str(self.query)]
        return shlex.join([*given, *(word for pair in self.param or () for word in ("--param", pair))])


def typed_parameters(given: list[str]) -> "dict[str, Typed]":
    """Return the values of `--param KEY=VALUE`, as they were typed."""
    from hyperfuse.store.views.query import Typed

    for pair in given:
        if "=" not in pair[1:]:
            raise InputError(f"--param takes KEY=VALUE, not {pair!r}.")
    return {key: Typed(value) for key, _, value in (pair.partition("=") for pair in given)}
