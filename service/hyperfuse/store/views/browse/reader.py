"""What the paged reads share: one version of a hypergraph, and statements that can be shown as they ran."""

import json
import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache, partial
from typing import Any, NamedTuple, TypeVar

from hyperfuse.errors import BusyError, NotFoundError
from hyperfuse.store.db import catalog
from hyperfuse.store.db.database import Database, Row, retried
from hyperfuse.store.db.model import VERTEX, GraphSource, Kind
from hyperfuse.store.views.browse.items import Found, Item

Read = TypeVar("Read")

_ATTEMPTS = 8
_FILTER = re.compile(r"\n  AND \(\$(\w+) IS NULL OR .*")
_NAME_COMMENT_OR_PARAMETER = re.compile(r"(`[^`]*`)|^//.*\n|\$(\w+)", re.MULTILINE)


class Window(NamedTuple):
    offset: int
    limit: int


@dataclass(frozen=True)
class Reader:
    """Runs the statements of store/browse on one hypergraph."""

    database: Database
    source: GraphSource

    def text(self, name: str, match: str | None = None) -> str:
        """A statement fitted to the vertices, which may begin with the statement match_`match`."""
        return fitted(self.source.kind(VERTEX), name, match)

    def rows(self, text: str, /, **parameters: Any) -> list[Row]:
        return self.database.read(text, hypergraph=self.source.name, **parameters)

    def cypher(self, text: str, /, **parameters: Any) -> str:
        """The statement to paste into any client: with its values written in, and no unused filter."""
        values = {"hypergraph": self.source.name, **parameters}
        text = _FILTER.sub(lambda line: "" if values[line[1]] is None else line[0], text)
        return _NAME_COMMENT_OR_PARAMETER.sub(
            lambda found: _literal(values[found[2]]) if found[2] else found[1] or "", text
        ).rstrip()

    def page(self, item: type[Item], name: str, match: str, window: Window, /, **given: Any) -> Found[Item]:
        """One page of a statement that returns `item`. Only a page that may not be the last needs a count."""
        text, parameters = self.text(name, match), given | window._asdict()
        items = [item.model_validate(row["item"]) for row in self.rows(text, **parameters)]
        if len(items) < window.limit and (items or not window.offset):
            total = window.offset + len(items)
        else:
            total = self.rows(self.text("count", match), **given)[0]["total"]
        return Found(items=items, total=total, cypher=self.cypher(text, **parameters), **window._asdict())


@lru_cache(maxsize=256)
def fitted(kind: Kind, name: str, match: str | None = None) -> str:
    slots = {"match": fitted(kind, f"match_{match}").rstrip()} if match else {}
    return kind.statement(f"browse/{name}", **slots)


def visible(database: Database, name: str) -> catalog.Header:
    header = catalog.existing(database, name)
    if not header.visible:
        raise NotFoundError(f"Hypergraph {name!r} is still being loaded, or is being dropped.")
    return header


def steadily(database: Database, name: str, read: Callable[[Reader], Read]) -> Read:
    """Read again if a writer began or finished meanwhile. It takes no lease, so it never waits for one."""
    before = visible(database, name)
    for _ in range(_ATTEMPTS):
        result = retried(partial(read, Reader(database, before.source)))
        after = visible(database, name)
        if after.revision == before.revision:
            return result
        before = after
    raise BusyError(f"{name!r} kept changing while it was read. Try again.")


def _literal(value: Any) -> str:
    """JSON's text, numbers, lists, booleans and null are all Cypher too."""
    return json.dumps(value, ensure_ascii=False)
