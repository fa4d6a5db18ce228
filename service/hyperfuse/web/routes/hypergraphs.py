"""Hypergraphs and their runs."""

from typing import Annotated

from fastapi import APIRouter, Query
from fastapi.concurrency import run_in_threadpool

from hyperfuse.store.db.reports import HypergraphInfo, Run
from hyperfuse.store.db.services import with_following
from hyperfuse.store.store import engine_of
from hyperfuse.store.views.browse.items import Page
from hyperfuse.store.views.browse.reader import visible
from hyperfuse.web.context import HEAVY, MAX_INTEGER, Name, Paging, Serving, Wait, page_of
from hyperfuse.web.notes import Note, note
from hyperfuse_core.framing.options import Sizes

router = APIRouter(tags=["hypergraphs"])


class RunWithNotes(Run):
    notes: list[Note]


@router.get("/hypergraphs")
def list_hypergraphs(service: Serving, window: Paging) -> Page[HypergraphInfo]:
    """The stored and attached hypergraphs, in order of name."""
    return page_of(service.watcher.with_lag(service.store.hypergraphs()), window)


@router.get("/hypergraphs/{name}")
async def get_hypergraph(service: Serving, name: Name, wait: Wait = 0) -> HypergraphInfo:
    """Its state, and its totals as of the last recompute."""
    await service.wait(name, wait)
    infos = await run_in_threadpool(
        lambda: with_following(service.database, [visible(service.database, name).info])
    )
    return service.watcher.with_lag(infos)[0]


@router.delete("/hypergraphs/{name}", status_code=204, dependencies=HEAVY)
def delete_hypergraph(service: Serving, name: Name) -> None:
    """Remove a hypergraph and its frames. Of an attached graph, only what hyperfuse added is removed."""
    service.store.drop(name)


@router.post("/hypergraphs/{name}/recompute", dependencies=HEAVY)
def recompute(
    service: Serving,
    name: Name,
    dry_run: Annotated[bool, Query(alias="dryRun", description="Count the writes, and make none.")] = False,
    min_size: Annotated[
        int | None,
        Query(alias="minSize", ge=2, le=MAX_INTEGER, description="A new least edge size to frame."),
    ] = None,
    sizes: Annotated[Sizes | None, Query(description="Frame each edge size apart, or all together.")] = None,
    name_property: Annotated[
        str | None, Query(alias="nameProperty", description="The property to show as a vertex's name.")
    ] = None,
    from_scratch: Annotated[bool, Query(alias="fromScratch", description="Trust no stored result.")] = False,
) -> RunWithNotes:
    """Bring the frames up to date, and answer when they are. New settings are remembered."""
    with service.showing_progress(name):
        run = service.store.recompute(
            name,
            dry_run=dry_run,
            min_size=min_size,
            sizes=sizes,
            name_property=name_property,
            from_scratch=from_scratch,
        )
    notes = engine_of(service.store).name_property_notes(name) if name_property and not dry_run else []
    return RunWithNotes(**vars(run), notes=list(map(note, notes)))


@router.get("/hypergraphs/{name}/runs")
def list_runs(service: Serving, name: Name, window: Paging) -> Page[Run]:
    """The recorded recomputes, newest first."""
    return page_of(service.store.runs(name), window)
