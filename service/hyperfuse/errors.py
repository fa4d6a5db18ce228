"""The errors that only a database can cause."""

from hyperfuse_core.errors import HyperfuseError, InputError


class NotFoundError(InputError):
    """No hypergraph, frame, class or hyperedge has that name.

    Examples
    --------
    >>> import hyperfuse
    >>> with hyperfuse.connect() as store:
    ...     try:
    ...         store.info("nowhere")
    ...     except hyperfuse.NotFoundError as error:
    ...         print(error)
    There is no hypergraph 'nowhere'. ...
    """


class ConflictError(InputError):
    """The name or id is taken, or the change does not suit that kind of hypergraph. Nothing was changed.

    Examples
    --------
    >>> import hyperfuse
    >>> with hyperfuse.connect() as store:
    ...     _ = store.load("trips", [("tea", "milk", "jam")])
    ...     try:
    ...         store.load("trips", [("tea", "milk", "bread")])
    ...     except hyperfuse.ConflictError as error:
    ...         print(error)
    A hypergraph 'trips' exists. Give append=True to add to it, or replace=True.
    """


class DatabaseError(HyperfuseError):
    """Neo4j could not do the work. The message has its reason.

    Examples
    --------
    >>> import hyperfuse
    >>> try:
    ...     hyperfuse.connect(database="nowhere")
    ... except hyperfuse.DatabaseError as error:
    ...     print(error)
    Neo4j at ... reported: ...nowhere...
    """


class ForbiddenError(DatabaseError):
    """The Neo4j user lacks a privilege that the work needs. Only Neo4j's paid editions have privileges."""


class UnavailableError(DatabaseError):
    """Neo4j or the Dask cluster is down or unreachable, or refuses the credentials. Try again later.

    Examples
    --------
    >>> import socket, neo4j, hyperfuse
    >>> with socket.socket() as unused:
    ...     unused.bind(("127.0.0.1", 0))
    ...     with neo4j.GraphDatabase.driver("bolt://%s:%d" % unused.getsockname()) as driver:
    ...         try:
    ...             hyperfuse.connect(driver)
    ...         except hyperfuse.UnavailableError as error:
    ...             print(error)
    Neo4j cannot be reached. Is it running, at that address?
    """


class BusyError(DatabaseError):
    """Another process is writing to the hypergraph, or Neo4j kept aborting the work. Try again later.

    Examples
    --------
    >>> import hyperfuse
    >>> with hyperfuse.connect() as store:
    ...     try:  # a query that has Neo4j abort it, as an administrator might
    ...         store.query(
    ...             "SHOW TRANSACTIONS YIELD transactionId, currentQuery WHERE currentQuery CONTAINS 'itself'"
    ...             " TERMINATE TRANSACTIONS transactionId YIELD message RETURN message"
    ...         )
    ...     except hyperfuse.BusyError as error:
    ...         print(error)
    Neo4j at ... reported: The transaction has been terminated. ...
    """


class InterferenceError(BusyError):
    """Neo4j aborted a transaction that may well pass when repeated: a deadlock, a timeout, a new leader."""


class BadDataError(HyperfuseError):
    """What users wrote into the graph is no hypergraph. The message names the node.

    Examples
    --------
    >>> import hyperfuse
    >>> with hyperfuse.connect() as store:
    ...     _ = store.query("CREATE (:Vertex {hypergraph: 'odd', id: 1.5})", write=True)
    ...     try:
    ...         store.read("odd")
    ...     except hyperfuse.BadDataError as error:
    ...         print(error)
    The Vertex node with elementId ... has the id 1.5: it needs text or an integer.
    """


# Faults that say nothing about a hypergraph, and so are never recorded as its state.
PASSING = (BusyError, UnavailableError)
