"""What the store reports. Attributes are snake_case in Python, and camelCase in JSON and in Neo4j."""

from collections.abc import Iterable
from datetime import datetime
from typing import Any, Literal

from pydantic import BaseModel, ConfigDict
from pydantic.alias_generators import to_camel

from hyperfuse_core.ids import Id

State = Literal["current", "updating", "failed"]
FollowedBy = Literal["journal", "polling"]
ChangeKind = Literal["merged", "split", "joined", "left"]
Direction = Literal["vertex-to-edge", "edge-to-vertex", "either"]


class Result(BaseModel):
    model_config = ConfigDict(alias_generator=to_camel, validate_by_name=True, serialize_by_alias=True)

    def to_dict(self) -> dict[str, Any]:
        """Return the result as the command's `--json` prints it.

        Returns
        -------
        A dictionary with camelCase keys, and times as ISO 8601 text.

        Examples
        --------
        >>> Verdict(name="fan", ok=True, difference_count=0, differences=[]).to_dict()
        {'name': 'fan', 'ok': True, 'differenceCount': 0, 'differences': []}
        """
        return self.model_dump(mode="json")


class Attachment(Result):
    """The part of a user's graph that is treated as a hypergraph.

    Attributes
    ----------
    vertex_label, relationship, edge_label : each is text, or a list where there are several.
    vertex_key, edge_key : the properties that give ids. With none, a node's element id is its id.
    direction : which way a relationship must point to count as a membership.
    distinct : whether parallel relationships are one membership.

    Examples
    --------
    >>> Attachment(vertex_label="Person", relationship="ACTED_IN", edge_label="Movie").direction
    'either'
    """

    vertex_label: str | list[str]
    relationship: str | list[str]
    edge_label: str | list[str]
    vertex_key: str | None = None
    edge_key: str | None = None
    direction: Direction = "either"
    distinct: bool = False


class Totals(Result):
    """A hypergraph's counts, as of its last recompute."""

    vertex_count: int = 0
    edge_count: int = 0
    unframed_edge_count: int = 0
    frame_count: int = 0
    class_count: int = 0
    frame_edge_count: int = 0
    reduction: float | None = None
    rank: int = 0


class Named(Result):
    name: str


class HypergraphInfo(Totals, Named):
    """A stored hypergraph's state, settings and totals. The totals are those of its last recompute.

    Attributes
    ----------
    state, error : `current`, `updating` or `failed`, and why it failed.
    computed_at : when its frames were last written. If they never were, it is None and the state `updating`.
    min_size, sizes : the least edge size that is framed, and whether sizes are framed apart or together.
    name_property : the property that is shown beside a vertex's id.
    attachment : the part of the user's graph that it stands for, if it was attached.
    query : the Cypher query that it follows, if it was loaded with `follow`.
    followed_by : how a running service notices edits: `journal` or `polling`. None if no service runs.
    lag_seconds : the age of the oldest edit that is not in the frames yet, or 0, as that service measured it.
    stale_seconds : the longest that an edit may wait until that service notices it.

    Examples
    --------
    >>> import hyperfuse
    >>> with hyperfuse.connect() as store:
    ...     _ = store.load("fan", ["u v w".split(), "u w x".split(), "u x y".split()], replace=True)
    ...     info = store.info("fan")
    >>> info.state, info.class_count
    ('current', 3)
    """

    state: State = "updating"
    error: str | None = None
    computed_at: datetime | None = None
    min_size: int = 3
    sizes: Literal["apart", "together"] = "apart"
    name_property: str | None = None
    attachment: Attachment | None = None
    query: str | None = None
    followed_by: FollowedBy | None = None
    lag_seconds: float | None = None
    stale_seconds: float | None = None


class Change(Result):
    """What one run did to a fusion class. `keys`, `sizes` and `vertices` have one item for each part.

    Attributes
    ----------
    kind : `merged` or `split` for classes; `joined` or `left` for vertices that came to a class or went.
    at : the `started_at` of its run.
    edge_size : the layer of the class.
    keys : the classes before a merge, or after a split, or the one that was joined or left. The first is the
        key that lives on, if one does. There are at most 10.
    sizes : how many vertices each part has. For `joined` and `left`, how many came or went.
    vertices : up to 5 ids from each part. Deleted vertices are named only by a service that remembered them.
    part_count : how many parts there are, including any that are not listed.

    Examples
    --------
    >>> import hyperfuse
    >>> with hyperfuse.connect() as store:
    ...     _ = store.load("pair", [("a", "b", "c"), ("c", "d", "e")], replace=True)
    ...     _ = store.add_edges("pair", [("a", "b", "d")])
    ...     change = store.changes("pair")[0]
    >>> change.kind, sorted(change.vertices)
    ('merged', [['c'], ['d']])
    """

    kind: ChangeKind
    at: datetime
    edge_size: int
    keys: list[str]
    sizes: list[int]
    vertices: list[list[Id]]
    part_count: int = 1


class Run(Named):
    """One recompute.

    Attributes
    ----------
    started_at, state, error, dry_run : when it began, and how it ended.
    sequence : its number among the hypergraph's recorded runs, or None if it was not recorded.
    frames_computed, frames_unchanged, frames_failed : the frames that were solved, reused and refused.
    writes : the sum of `nodes_created`, `nodes_deleted`, `properties_set`, `relationships_created` and
        `relationships_deleted`.
    read_millis, compute_millis, write_millis : the time that each step took.
    delay_millis : from the oldest edit that it followed until it had written. Only the journal tells that.
    changes, change_count : the 20 largest changes that it made to classes, and how many there were.

    Examples
    --------
    >>> import hyperfuse
    >>> with hyperfuse.connect() as store:
    ...     _ = store.load("fan", ["u v w".split(), "u w x".split(), "u x y".split()], replace=True)
    ...     run = store.recompute("fan")
    >>> run.frames_unchanged, run.writes
    (1, 0)
    """

    started_at: datetime
    state: State = "current"
    error: str | None = None
    dry_run: bool = False
    sequence: int | None = None
    frames_computed: int = 0
    frames_unchanged: int = 0
    frames_failed: int = 0
    writes: int = 0
    nodes_created: int = 0
    nodes_deleted: int = 0
    properties_set: int = 0
    relationships_created: int = 0
    relationships_deleted: int = 0
    read_millis: int = 0
    compute_millis: int = 0
    write_millis: int = 0
    delay_millis: int | None = None
    change_count: int = 0
    changes: list[Change] = []


class Changed(Result):
    """What a load did to vertices, to hyperedges, or to both.

    Attributes
    ----------
    added, removed, altered : how many were new, were deleted, and got other members or attributes.

    Examples
    --------
    >>> Changed(added=2).to_dict()
    {'added': 2, 'removed': 0, 'altered': 0}
    """

    added: int = 0
    removed: int = 0
    altered: int = 0

    def __add__(self, other: "Changed") -> "Changed":
        return Changed(**{name: count + getattr(other, name) for name, count in self})


class Loaded(Named):
    """What a load brought, and the recompute that followed it.

    Attributes
    ----------
    vertex_count, edge_count : the size of the data that was given.
    changed : how many vertices and hyperedges together were `added`, `removed` and `altered`.
    changed_vertices, changed_edges : the same for each alone.
    load_millis : the time that storing it took.
    run : the recompute, unless none was asked for.

    Examples
    --------
    >>> import hyperfuse
    >>> with hyperfuse.connect() as store:
    ...     store.load("one", [("a", "b", "c")], replace=True).vertex_count
    3
    """

    vertex_count: int
    edge_count: int
    changed: Changed = Changed()
    changed_vertices: Changed = Changed()
    changed_edges: Changed = Changed()
    load_millis: int
    run: Run | None = None


class Verdict(Named):
    """Whether what is stored equals a fresh solve.

    Attributes
    ----------
    ok : whether there is no difference.
    difference_count : how many there are.
    differences : the first few of each sort, in words. `recompute(name, from_scratch=True)` mends them all.

    Examples
    --------
    >>> import hyperfuse
    >>> with hyperfuse.connect() as store:
    ...     _ = store.load("one", [("a", "b", "c")], replace=True)
    ...     store.verify("one").ok
    True
    """

    ok: bool
    difference_count: int
    differences: list[str]


class JournalStatus(Result):
    """The state of the change journal in one database.

    Attributes
    ----------
    available : whether this Neo4j has APOC's triggers, and this user may manage them.
    installed : whether `journal install` has allowed services to use it.
    active : whether a service is reading it now.
    entries : how many entries wait to be read.
    message : all that in a sentence or two, with what to do if it is not available.

    Examples
    --------
    >>> import hyperfuse
    >>> with hyperfuse.connect() as store:
    ...     store.journal_status().active
    False
    """

    available: bool
    installed: bool
    active: bool
    entries: int
    message: str


class Rows(list[dict[str, Any]]):
    """A query's records, each a dictionary.

    Attributes
    ----------
    columns : the names of the columns, even when there is no record.
    counters : what a write changed, such as `nodes_created`. Only counts above 0 are there.
    warnings : Neo4j's warnings, such as that a label is unknown.

    Examples
    --------
    >>> import hyperfuse
    >>> with hyperfuse.connect() as store:
    ...     rows = store.query("UNWIND [] AS n RETURN n")
    >>> rows, rows.columns
    ([], ['n'])
    """

    def __init__(self, records: Iterable[dict[str, Any]] = ()) -> None:
        super().__init__(records)
        self.columns: list[str] = []
        self.counters: dict[str, int] = {}
        self.warnings: list[str] = []
