"""Proofs: whether two vertices fuse, whether a hyperedge is implied, and which hyperedges are essential."""

from typing import Annotated

from fastapi import APIRouter, Query
from pydantic import Field

from hyperfuse.store.db.model import VERTEX
from hyperfuse.store.db.reports import Result
from hyperfuse.store.views.browse.items import Id, NamedNode
from hyperfuse.store.views.browse.vertices import resolve
from hyperfuse.web.context import HEAVY, TWINS, EdgeSize, Name, Serving
from hyperfuse_core.ids import IdType

router = APIRouter(prefix="/hypergraphs/{name}", tags=["vertices"])


class ProofEdge(Result):
    id: Id
    members: list[Id]
    weight: str


class ProofStep(Result):
    """Two hyperedges that differ only in the two `vertices`, once the `given` pairs are known to fuse."""

    vertices: list[Id]
    edges: list[Id]
    members: list[list[Id]]
    given: list[list[Id]]


class Explanation(Result):
    """What `hyperfuse explain --json` prints, and `text`. Exact numbers are decimal strings."""

    x: Id
    y: Id
    fused: bool
    edge_size: int | None
    text: str = Field(description="The proof told briefly, for a person.")
    multiple: str | None = Field(None, description="The weighted `edges` add up to this × (x − y).")
    edges: list[ProofEdge] | None = None
    steps: list[ProofStep] | None = None
    signal: dict[str, str] | None = Field(None, description="It differs on x and y, and is 0 where absent.")
    integer_signal: dict[str, str] | None = Field(None, description='Its integer ids, where 1 and "1" exist.')
    reason: str | None = None
    min_size: int | None = None
    other_edge_sizes: list[int] | None = None
    names: list[NamedNode] | None = Field(None, description="Of the vertices in the proof that have one.")
    edge_names: list[NamedNode] | None = Field(None, description="Likewise, of its hyperedges.")
    probable: bool | None = Field(None, description="A proof is too large; `fused` is the frame's verdict.")


@router.get("/explain", dependencies=HEAVY, response_model_exclude_unset=True)
def explain(
    service: Serving,
    name: Name,
    x: str,
    y: str,
    x_type: Annotated[IdType | None, Query(alias="xType", description=TWINS)] = None,
    y_type: Annotated[IdType | None, Query(alias="yType", description=TWINS)] = None,
    edge_size: EdgeSize = None,
) -> Explanation:
    """Prove that two vertices, given by id or name, fuse or do not in the hypergraph as it is now."""
    ends = service.browse(
        name, lambda reader: resolve(reader, VERTEX, [x], x_type) + resolve(reader, VERTEX, [y], y_type)
    )
    proof = service.store.explain(name, *ends, edge_size=edge_size)
    return Explanation.model_validate(proof.to_dict() | {"text": str(proof)})
