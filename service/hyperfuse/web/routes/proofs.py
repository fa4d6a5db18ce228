"""Proofs: whether two vertices fuse, whether a hyperedge is implied, and which hyperedges are essential."""

from collections.abc import Sequence
from typing import Annotated, Any

from fastapi import APIRouter, Query
from pydantic import Field

from hyperfuse.store.db.model import VERTEX
from hyperfuse.store.db.reports import Result
from hyperfuse.store.store import engine_of
from hyperfuse.store.views.browse.items import Id, NamedNode
from hyperfuse.store.views.browse.vertices import resolve
from hyperfuse.web.context import HEAVY, TWINS, EdgeSize, IdTypeOf, Name, Service, Serving
from hyperfuse_core.errors import InputError
from hyperfuse_core.ids import IdType, meanings
from hyperfuse_core.proofs.essential import essential_edges
from hyperfuse_core.proofs.explain import explain_edge
from hyperfuse_core.proofs.proof import EdgeProof, Proof

router = APIRouter(prefix="/hypergraphs/{name}", tags=["vertices"], dependencies=HEAVY)


class CitedEdge(Result):
    id: Id
    members: list[Id]


class ProofEdge(CitedEdge):
    weight: str


class EssentialEdge(CitedEdge):
    repeats: list[Id] = Field(description="Later hyperedges with the same members.")


class ProofStep(Result):
    """Two hyperedges that differ only in the two `vertices`, once the `given` pairs are known to fuse."""

    vertices: list[Id]
    edges: list[Id]
    members: list[list[Id]]
    given: list[list[Id]]


class Explanation(Result):
    """What `hyperfuse explain --json` prints, and `text`. Exact numbers are decimal strings."""

    x: Id | None = None
    y: Id | None = None
    fused: bool | None = Field(None, description="The answer for `x` and `y`.")
    members: list[Id] | None = None
    implied: bool | None = Field(None, description="The answer for `members`.")
    edge_size: int | None
    text: str = Field(description="The proof told briefly, for a person.")
    multiple: str | None = Field(
        None, description="The weighted `edges` add up to this × (x − y, or `members`)."
    )
    edges: list[ProofEdge] | None = None
    steps: list[ProofStep] | None = None
    essential: list[Id] | None = Field(None, description="Those of `edges` that every proof needs.")
    signal: dict[str, str] | None = Field(None, description="It shows a no, and is 0 where absent.")
    integer_signal: dict[str, str] | None = Field(None, description='Its integer ids, where 1 and "1" exist.')
    total: str | None = Field(None, description="What the signal gives each hyperedge of the component.")
    touched: list[CitedEdge] | None = Field(None, description="The first that hold a vertex of the signal.")
    touched_count: int | None = None
    reason: str | None = None
    min_size: int | None = None
    other_edge_sizes: list[int] | None = None
    names: list[NamedNode] | None = Field(None, description="Of the vertices in the proof that have one.")
    edge_names: list[NamedNode] | None = Field(None, description="Likewise, of its hyperedges.")
    probable: bool | None = Field(
        None, description="A proof is too large; the answer is the frame's verdict."
    )


@router.get("/explain", response_model_exclude_unset=True)
def explain(
    service: Serving,
    name: Name,
    x: str | None = None,
    y: str | None = None,
    member: Annotated[Sequence[str], Query(description="Once for each member, in place of x and y.")] = (),
    x_type: Annotated[IdType | None, Query(alias="xType", description=TWINS)] = None,
    y_type: Annotated[IdType | None, Query(alias="yType", description=TWINS)] = None,
    id_type: IdTypeOf = None,
    edge_size: EdgeSize = None,
) -> Explanation:
    """Prove whether two vertices fuse, or whether a hyperedge is implied. Vertices go by id or by name."""
    proof: Proof | EdgeProof
    if x is not None and y is not None and not member:
        ends = service.browse(
            name, lambda reader: resolve(reader, VERTEX, [x], x_type) + resolve(reader, VERTEX, [y], y_type)
        )
        proof = service.store.explain(name, *ends, edge_size=edge_size)
    elif member and x is None and y is None:
        members = [next(iter(meanings(each, id_type)), each) for each in member]
        proof = explain_edge(members=members, edge_size=edge_size, **_stored(service, name))
    else:
        raise InputError("Give `x` and `y`, or else `member` once for each member of a hyperedge.")
    return Explanation.model_validate(proof.to_dict() | {"text": str(proof)})


@router.get("/essential")
def essential(service: Serving, name: Name, edge_size: EdgeSize = None) -> list[EssentialEdge]:
    """The hyperedges that the others do not imply, in the hypergraph as it is now."""
    found = essential_edges(edge_size=edge_size, **_stored(service, name))
    return [EssentialEdge(**edge._asdict()) for edge in found]


def _stored(service: Service, name: str) -> dict[str, Any]:
    """Return a stored hypergraph and how it is framed, as keyword arguments."""
    info, data = service.store.info(name), engine_of(service.store).read_named(name)
    budget = service.settings.memory_budget
    return {"data": data, "min_size": info.min_size, "sizes": info.sizes, "memory_budget": budget}
