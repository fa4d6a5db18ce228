"""Run a user's own Cypher statement, or a library query by its name."""

import json
import re
from collections.abc import Mapping
from typing import Any

from neo4j.exceptions import ClientError

from hyperfuse.store.db.database import Database
from hyperfuse.store.db.reports import Rows
from hyperfuse.store.load.source_query import fault_of, warnings_of
from hyperfuse.store.views.library import run_library_query
from hyperfuse.store.views.values import plain
from hyperfuse_core.errors import InputError
from hyperfuse_core.messages import option

_WORD = re.compile(r"[\w.-]*")
_COUNTERS = (
    *("nodes_created", "nodes_deleted", "relationships_created", "relationships_deleted", "properties_set"),
    *("labels_added", "labels_removed", "indexes_added", "indexes_removed"),
    *("constraints_added", "constraints_removed", "system_updates"),
)


class Typed(str):
    """A value as it was typed on the command line, where nothing says whether `17` is a number or text."""


def run_query(database: Database, cypher: str, parameters: Mapping[str, Any], write: bool) -> Rows:
    """Run one statement in a transaction of its own. A single word is the name of a library query."""
    if _WORD.fullmatch(name := cypher.strip()):
        return run_library_query(database, name, parameters)
    values = {
        key: typed_value(value) if isinstance(value, Typed) else value for key, value in parameters.items()
    }
    with database.explained(), database.session(write=write, warnings=True) as session:
        try:
            result = session.run(cypher, values)
            rows = Rows(plain(dict(record)) for record in result)
            rows.columns = list(result.keys())
            summary = result.consume()
        except ClientError as error:
            if (error.code or "").endswith(".AccessMode"):
                advice = f"Add {option('write', True)} to allow that."
                raise InputError(f"This query writes to the database. {advice}") from error
            if fault := fault_of(error):
                raise InputError(fault) from error
            raise
        except (OverflowError, TypeError, ValueError) as error:
            raise InputError(f"Neo4j cannot take this query or one of its parameters: {error}") from error
    rows.counters = {name: count for name in _COUNTERS if (count := getattr(summary.counters, name))}
    rows.warnings = warnings_of(summary)
    return rows


def typed_value(text: Typed) -> Any:
    """Return the value that the text spells in JSON, or else the text."""

    def refuse(constant: str) -> None:
        raise ValueError(f"JSON has no {constant}")

    try:
        return json.loads(text, parse_constant=refuse)
    except (ValueError, RecursionError):
        return str(text)
