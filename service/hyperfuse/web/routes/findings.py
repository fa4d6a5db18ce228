"""What a hypergraph's frames show, in words and in counts."""

from datetime import datetime

from fastapi import APIRouter
from pydantic import Field

from hyperfuse.store.db.reports import Result
from hyperfuse.web.context import Name, Serving
from hyperfuse.web.notes import Note, note
from hyperfuse_core.findings import Outcome

router = APIRouter(prefix="/hypergraphs/{name}", tags=["frames"])


class LayerVerdict(Result):
    edge_size: int
    outcome: Outcome
    verdict: str = Field(examples=["all but 4 fuse"])
    frame_count: int
    vertex_count: int
    fused_vertex_count: int
    alone_vertex_count: int
    fused_class_count: int
    outlier_count: int
    edge_count: int
    frame_edge_count: int


class FindingReport(Result):
    """Each vertex counts once, so the fused, alone and unframed ones add up to `vertexCount`."""

    outcome: Outcome
    headline: str = Field(examples=["12 of 40 vertices fuse, in 5 classes."])
    meaning: str
    advice: list[Note] = Field(description="What to try next. Options with a value are those of `recompute`.")
    vertex_sum: str = Field(examples=["40 vertices = 12 fused + 28 alone"])
    edge_sum: str = Field(examples=["830 hyperedges = 409 framed + 1 repeated + 420 too small"])
    reduction: str = Field(examples=["409 hyperedges → 39"])
    vertex_count: int
    fused_vertex_count: int
    alone_vertex_count: int
    unframed_vertex_count: int
    layers: list[LayerVerdict]
    computed_at: datetime = Field(description="Of the frames described, which a writer may be replacing.")
    cypher: str


@router.get("/finding")
def get_finding(service: Serving, name: Name) -> FindingReport:
    """What fuses, what that means and what to try next, with a verdict for each edge size."""
    finding, _, computed_at, cypher = service.findings.get(service.database, name, or_last=True)
    more = {"advice": list(map(note, finding.advice)), "computedAt": computed_at, "cypher": cypher}
    return FindingReport.model_validate(finding.to_dict() | more)
