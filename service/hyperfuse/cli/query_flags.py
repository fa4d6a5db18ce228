"""The flags with which a Cypher query's rows take the place of a file."""

import shlex
from pathlib import Path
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
Query = Annotated[
    str | None, Option("--query", metavar="CYPHER", help="Read this query's rows in place of a file.")
]
QueryFile = Annotated[str | None, Option(metavar="FILE", help="The same, with the query in a file.")]
Param = Annotated[list[str] | None, Option("--param", "-p", metavar="KEY=VALUE", help="A query's parameter.")]
QueryTimeout = Annotated[
    float | None,
    Option(metavar="SECONDS", help="The longest that the query may run: the server's limit, or else 300."),
]


class QueryFlags(NamedTuple):
    query: str | None
    query_file: str | None
    param: list[str] | None
    query_timeout: float | None

    def source_query(self, file: str | None, reading: ReadingOptions) -> "SourceQuery | None":
        """Return the query that was given, or None if a file or a name was given instead."""
        if [file, self.query, self.query_file].count(None) != 2:
            raise InputError("Give exactly one thing to read: an argument, --query or --query-file.")
        if file is not None:
            if self.param or self.query_timeout is not None:
                raise InputError("--param and --query-timeout are for a query. Give --query or --query-file.")
            return None
        from hyperfuse.store.load.source_query import SourceQuery
        from hyperfuse.store.views.query import typed_value

        parameters = {key: typed_value(value) for key, value in typed_parameters(self.param or []).items()}
        return SourceQuery(self._text(), parameters, reading, self.query_timeout)

    def as_typed(self) -> str:
        """Return the flags, to be pasted into another command."""
        given = ["--query-file", self.query_file] if self.query_file else ["--query", str(self.query)]
        return shlex.join([*given, *(word for pair in self.param or () for word in ("--param", pair))])

    def _text(self) -> str:
        from hyperfuse.settings import decode_text

        if self.query_file is None:
            return str(self.query)
        try:
            return decode_text(Path(self.query_file).read_bytes(), self.query_file)
        except OSError as error:
            raise InputError(f"{self.query_file} cannot be read: {error.strerror}.") from error


def typed_parameters(given: list[str]) -> "dict[str, Typed]":
    """Return the values of `--param KEY=VALUE`, as they were typed."""
    from hyperfuse.store.views.query import Typed

    for pair in given:
        if "=" not in pair[1:]:
            raise InputError(f"--param takes KEY=VALUE, not {pair!r}.")
    return {key: Typed(value) for key, _, value in (pair.partition("=") for pair in given)}
