"""Put the journal's trigger in place, and take it away.

It is in place only while a service runs, because APOC makes every transaction pay while any trigger exists.
"""

from hyperfuse.errors import PASSING, DatabaseError, ForbiddenError
from hyperfuse.store.db.database import PLANNED_ONCE, Database, Row
from hyperfuse.store.db.model import DERIVED
from hyperfuse_cypher import statement

MOST_ENTRIES = 2_000
MOST_REFS = 5_000  # in one entry
FIRING_SECONDS = 75  # that a new trigger may take to fire: by default APOC looks for new ones once a minute

_NAME = "hyperfuse"


def install_trigger(database: Database) -> None:
    derived = sorted({"key", "hypergraph", *(name for kind in DERIVED for name in kind.properties)})
    constants = {"mostRefs": MOST_REFS, "mostEntries": MOST_ENTRIES, "derivedKeys": derived}
    # Neo4j plans a statement anew for each order of magnitude of each list that it is given, even an unused
    # one, and that would be in a user's transaction. These constants take the place of two such lists.
    constants |= {"createdNodes": 0, "deletedNodes": 0}
    text = PLANNED_ONCE + statement("store/journal/trigger")
    _call(database, "install_trigger", statement=text, constants=constants)


def drop_trigger(database: Database) -> None:
    _call(database, "drop_trigger")


def trigger_phase(database: Database) -> str | None:
    """Return `before`, an older release's `afterAsync`, `paused`, or None if the trigger is not there.

    Raises `DatabaseError`, with advice, where there can be none.
    """
    found = (row for row in _call(database, "show_triggers") if row["name"] == _NAME)
    return next(("paused" if row["paused"] else row["phase"] for row in found), None)


def _call(database: Database, name: str, **parameters: object) -> list[Row]:
    [current] = database.read(statement("store/journal/database_name"))
    try:
        text = statement(f"store/journal/{name}")
        return database.write(text, database=current["name"], name=_NAME, **parameters)
    except PASSING:
        raise
    except ForbiddenError as error:
        raise ForbiddenError(
            "This Neo4j user may not manage triggers, which the journal needs. Use an administrator, or grant"
            " EXECUTE BOOSTED PROCEDURE apoc.trigger.* ON DBMS to the user's role."
        ) from error
    except DatabaseError as error:
        if "ProcedureNotFound" in str(getattr(error.__cause__, "code", "")):
            raise DatabaseError(
                "This Neo4j has no APOC triggers, which the journal needs. Put the APOC Core jar of its"
                " version into its plugins folder, set apoc.trigger.enabled=true in apoc.conf, and restart"
                " it. Aura has no triggers. The managed Neo4j 5 gets them after `hyperfuse db stop`."
            ) from error
        raise DatabaseError(
            "APOC's triggers, which the journal needs, do not work here. Set apoc.trigger.enabled=true in"
            f" apoc.conf, allow apoc.trigger.* in neo4j.conf, and restart Neo4j. {error}"
        ) from error
