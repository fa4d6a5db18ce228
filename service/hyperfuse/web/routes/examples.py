"""The small hypergraphs that come with hyperfuse."""

from contextlib import suppress
from importlib.resources import files
from typing import Literal, get_args

from fastapi import APIRouter
from pydantic import Field

from hyperfuse.errors import ConflictError
from hyperfuse.store.db.reports import HypergraphInfo, Result
from hyperfuse.web.context import HEAVY, Serving
from hyperfuse_core.formats.read import read

router = APIRouter(prefix="/examples", tags=["hypergraphs"])

ExampleName = Literal["lunch", "fan", "mountains"]

_FOLDER = files("hyperfuse") / "examples"


class Example(Result):
    name: ExampleName
    hypergraph: str = Field(description="The name that it is stored under.")
    description: str


class Examples(Result):
    items: list[Example]


@router.get("")
def list_examples() -> Examples:
    """Those that `hyperfuse demo` loads."""
    return Examples(items=list(map(_example, get_args(ExampleName))))


@router.post("/{example}", dependencies=HEAVY)
def load_example(service: Serving, example: ExampleName) -> HypergraphInfo:
    """Store and frame an example. A hypergraph that already has its name is left as it is."""
    name = _example(example).hypergraph
    with (
        suppress(ConflictError),
        service.showing_progress(name),
        (_FOLDER / f"{example}.txt").open("rb") as file,
    ):
        service.store.load(name, read(file))
    return service.store.info(name)


def _example(name: ExampleName) -> Example:
    comment = (_FOLDER / f"{name}.txt").read_text(encoding="utf-8").splitlines()[0]
    return Example(name=name, hypergraph=f"demo-{name}", description=comment.removeprefix("# "))
