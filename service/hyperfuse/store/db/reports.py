"""What the store reports. Attributes are snake_case in Python, and camelCase in JSON and in Neo4j."""

from datetime import datetime
from typing import Any, Literal

from pydantic import BaseModel, ConfigDict
from pydantic.alias_generators import to_camel

State = Literal["current", "updating", "failed"]


class Result(BaseModel):
    model_config = ConfigDict(alias_generator=to_camel, validate_by_name=True, serialize_by_alias=True)

    def to_dict(self) -> dict[str, Any]:
        """As the command's `--json` prints it."""
        return self.model_dump(mode="json")


class Attachment(Result):
    """The part of a user's graph that is treated as a hypergraph."""

    vertex_label: str
    relationship: str
    edge_label: str
    vertex_key: str
    edge_key: str


class Totals(Result):
    """As of the last recompute."""

    vertex_count: int = 0
    edge_count: int = 0
    unframed_edge_count: int = 0
    frame_count: int = 0
    class_count: int = 0
    frame_edge_count: int = 0
    reduction: float | None = None


class Named(Result):
    name: str


class HypergraphInfo(Totals, Named):
    """A hypergraph that was never computed has no `computed_at`, and is `updating`."""

    state: State = "updating"
    error: str | None = None
    computed_at: datetime | None = None
    min_size: int = 3
    attachment: Attachment | None = None


class Run(Named):
    """One recompute. `writes` is the sum of the five counts after it."""

    started_at: datetime
    state: State = "current"
    error: str | None = None
    dry_run: bool = False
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


class Loaded(Named):
    """What a load brought, and the recompute that followed it."""

    vertex_count: int
    edge_count: int
    load_millis: int
    run: Run | None = None


class Verdict(Named):
    """`differences` describes the first few of each sort."""

    ok: bool
    difference_count: int
    differences: list[str]


class Rows(list[dict[str, Any]]):
    """A query's records. `columns` is there even when none is."""

    columns: list[str]
