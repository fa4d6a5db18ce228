"""Run the statements of store/browse on one version of a hypergraph, and show them as they ran."""

import json
import re
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple, TypeVar

from hyperfuse.errors import BusyError, NotFoundError
from hyperfuse.store.db import catalog
from hyperfuse.store.db.database import Database, Row, retried
from hyperfuse.store.db.model import VERTEX, GraphSource, Kind
from hyperfuse.store.views.browse.items import Found, Item
from hyperfuse_core.ids import Id

Read = TypeVar("Read")

_ATTEMPTS = 8
_RETRY_SECONDS = 5
_FILTER = re.compile(r"\n +AND \(\$(\w+) IS NULL OR .*")
_NAME_COMMENT_OR_PARAMETER = re.compile(r"(`[^`]*`|'[^'\n]*')|^//.*\n|\$(\w+)", re.MULTILINE)
_PAGING = re.compile(r"\nWITH [^\n]*\sORDER BY ")


class Window(NamedTuple):
    offset: int
    limit: int


@dataclass(frozen=True)
class Reader:
    """Runs statements on one hypergraph."""

    database: Database
    source: GraphSource

    def text(self, name: str, match: str | None = None) -> str:
        """Return a statement fitted to the hypergraph. Its slot `match` takes the statement match_`match`."""
        slots = {"match": self.text(f"match_{match}").rstrip()} if match else {}
        return self.source.statement(f"browse/{name}", **slots)

    def text_for_ids(self, name: str, ids: Sequence[Id], kind: Kind = VERTEX, variable: str = "v") -> str:
        """Return a statement whose slot `match` binds the variable to the nodes that `$ids` names."""
        fitted = self.source.kind(kind)
        return fitted.statement(f"browse/{name}", match=fitted.match_ids(variable, ids).rstrip())

    def rows(self, text: str, /, **parameters: Any) -> list[Row]:
        return self.database.read(text, hypergraph=self.source.name, **parameters)

    def cypher(self, text: str, /, **parameters: Any) -> str:
        """Return the statement to paste into any client: with its values written in, and no unused filter."""
        values = {"hypergraph": self.source.name, **parameters}
        text = _FILTER.sub(lambda line: "" if values[line[1]] is None else line[0], text)
        return _NAME_COMMENT_OR_PARAMETER.sub(
            lambda found: _literal(values[found[2]]) if found[2] else found[1] or "", text
        ).rstrip()

    def page(self, item: Callable[[Row], Item], text: str, window: Window, /, **given: Any) -> Found[Item]:
        """Return one page of a statement's rows. All rows are counted only if it may not be the last page.

        The statement matches its nodes first, and then sorts them on a line `WITH … ORDER BY`.
        """
        parameters = given | window._asdict()
        items = [item(row.get("item", row)) for row in self.rows(text, **parameters)]
        if len(items) < window.limit and (items or not window.offset):
            total = window.offset + len(items)
        else:
            matching, _ = _PAGING.split(text)
            total = self.rows(f"{matching}\nRETURN count(*) AS total", **given)[0]["total"]
        return Found(items=items, total=total, cypher=self.cypher(text, **parameters), **window._asdict())


def visible(database: Database, name: str) -> catalog.Header:
    """Return the header of a hypergraph that exists, and is not being loaded or dropped."""
    header = catalog.existing(database, name)
    if not header.visible:
        raise NotFoundError(f"Hypergraph {name!r} is still being loaded, or is being dropped.")
    return header


def read_without_waiting(database: Database, name: str, read: Callable[[Reader], Read]) -> Read:
    """Call `read`, and again if a writer began or finished meanwhile. It never waits for a writer."""
    before, deadline = visible(database, name), None
    for _ in range(_ATTEMPTS):
        result = retried(partial(read, Reader(database, before.source)))
        after = visible(database, name)
        if after.revision == before.revision:
            return result
        before, deadline = after, deadline or time.monotonic() + _RETRY_SECONDS
        if time.monotonic() > deadline:
            break
    raise BusyError(f"{name!r} kept changing while it was read. Try again.")


def _literal(value: Any) -> str:
    """Write a value in Cypher, which shares JSON's text, numbers, lists, booleans and null."""
    return json.dumps(value, ensure_ascii=False)
