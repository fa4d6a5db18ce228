"""Run the statements of store/browse on one version of a hypergraph, and show them as they ran."""

import json
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from string import Template
from typing import Any, NamedTuple, TypeVar

from hyperfuse.store.db.database import Database, Row
from hyperfuse.store.db.model import FRAME, VERTEX, GraphSource, Kind
from hyperfuse.store.snapshot.steady import read_one_version
from hyperfuse.store.snapshot.steady import visible as visible
from hyperfuse.store.views.browse.items import Found, Item
from hyperfuse_core.ids import Id
from hyperfuse_cypher import Slot

Read = TypeVar("Read")

_SLOTS: dict[str, Slot] = {
    "whole": lambda frame: f"{frame}.state = 'current' AND {FRAME.made(frame)}",
    "wantedFrame": "",
}


class Window(NamedTuple):
    offset: int
    limit: int


@dataclass(frozen=True)
class Reader:
    """Runs statements on one hypergraph."""

    database: Database
    source: GraphSource

    def text(self, name: str, kind: Kind | None = None, /, **slots: Slot) -> str:
        """Return a statement fitted to the hypergraph, and to one kind of its nodes."""
        fitted = self.source if kind is None else self.source.kind(kind)
        return fitted.statement(f"browse/{name}", **(_SLOTS | slots)).rstrip()

    def match_ids(self, ids: Sequence[Id], kind: Kind = VERTEX, variable: str = "v") -> str:
        """Return a clause that binds the variable to the nodes that `$ids` names."""
        return self.source.kind(kind).match_ids(variable, ids)

    def text_for_ids(self, name: str, ids: Sequence[Id], kind: Kind = VERTEX, variable: str = "v") -> str:
        """Return a statement that begins with that clause."""
        return self.text(name, kind, match=self.match_ids(ids, kind, variable))

    def rows(self, text: str, /, **parameters: Any) -> list[Row]:
        return self.database.read(text, hypergraph=self.source.name, **parameters)

    def cypher(self, text: str, /, **parameters: Any) -> str:
        """Return the statement to paste into any client, with its values written in."""
        # Cypher shares JSON's text, numbers, lists, booleans and null.
        values = {"hypergraph": self.source.name, **parameters}
        literals = {name: json.dumps(value, ensure_ascii=False) for name, value in values.items()}
        parts = text.split("`")  # every second one is a quoted name, in which a $ is no parameter
        parts[::2] = [Template(part).substitute(literals) for part in parts[::2]]
        return "`".join(parts)

    def page(
        self,
        item: Callable[[Row], Item],
        name: str,
        slots: Mapping[str, Slot],
        window: Window,
        /,
        **given: Any,
    ) -> Found[Item]:
        """Return one page of a statement's rows.

        The rows of its slot `match` are counted only if this may not be the last page.
        """
        text, parameters = self.text(name, **slots), given | window._asdict()
        items = [item(row.get("item", row)) for row in self.rows(text, **parameters)]
        if len(items) < window.limit and (items or not window.offset):
            total = window.offset + len(items)
        else:
            total = self.rows(self.text("count", **slots), **given)[0]["total"]
        return Found(items=items, total=total, cypher=self.cypher(text, **parameters), **window._asdict())


def filters(conditions: Mapping[str, object]) -> str:
    """Return the lines to add to a WHERE clause: each condition whose parameter's value is not None."""
    return "".join(f"\n  AND {condition}" for condition, value in conditions.items() if value is not None)


def read_without_waiting(database: Database, name: str, read: Callable[[Reader], Read]) -> Read:
    """Call `read` on one version of the frames, at once even if a writer is at work."""
    return read_one_version(
        database, name, lambda header: read(Reader(database, header.source)), patience=None, frames=True
    )
