"""The errors that only a database can cause."""

from hyperfuse_core.errors import HyperfuseError, InputError


class NotFoundError(InputError):
    """No hypergraph, frame, class or hyperedge has that name.

    >>> issubclass(NotFoundError, InputError)
    True
    """


class ConflictError(InputError):
    """The name or id is taken, or the change does not suit that kind of hypergraph.

    >>> issubclass(ConflictError, InputError)
    True
    """


class DatabaseError(HyperfuseError):
    """Neo4j could not do the work.

    >>> issubclass(DatabaseError, HyperfuseError)
    True
    """


class UnavailableError(DatabaseError):
    """Neo4j is down, unreachable or refuses the credentials."""


class BusyError(DatabaseError):
    """Another process holds the hypergraph's lease."""


class InterferenceError(DatabaseError):
    """Another client's transaction got in the way: a deadlock, or a node that vanished or appeared."""


class BadDataError(HyperfuseError):
    """What users wrote into the graph is no hypergraph. The message names the node."""
