"""Where commands get their settings, and their hypergraphs: from files, or from the store."""

import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from dataclasses import replace
from datetime import UTC, date, datetime, time, timedelta
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

import hyperfuse
from hyperfuse.cli.flags import Framing, ReadingOptions
from hyperfuse.cli.output import note, print_message
from hyperfuse.errors import NotFoundError
from hyperfuse_core.errors import InputError
from hyperfuse_core.framing.options import Sizes, checked_framing, size_advice
from hyperfuse_core.wording import listed

if TYPE_CHECKING:
    from hyperfuse.settings import Settings
    from hyperfuse.store.engine import Engine
    from hyperfuse.store.load.source_query import SourceQuery

_SECONDS = {"s": 1, "m": 60, "h": 3600, "d": 86400}

env_file: ContextVar[str | None] = ContextVar("env_file", default=None)  # the value of --env-file


class ToFrame(NamedTuple):
    """A hypergraph, and how to frame it."""

    hypergraph: "hyperfuse.Hypergraph"
    min_size: int
    sizes: Sizes

    def frames(self, used: "Settings") -> "hyperfuse.Frames":
        from hyperfuse.cluster import dask_executor

        with dask_executor(used.dask) as executor:
            return hyperfuse.frames(
                self.hypergraph,
                min_size=self.min_size,
                sizes=self.sizes,
                executor=executor,
                memory_budget=used.memory_budget,
            )


def settings(memory_budget: str | None = None, dask: str | None = None) -> "Settings":
    from hyperfuse.settings import load_settings

    return load_settings(env_file=env_file.get(), memory_budget=memory_budget, dask=dask)


@contextmanager
def opened_store(memory_budget: str | None = None, dask: str | None = None) -> Iterator["hyperfuse.Store"]:
    from hyperfuse.connection import open_store

    with open_store(settings(memory_budget, dask)) as store:
        yield store


def engine_of(store: "hyperfuse.Store") -> "Engine":
    """Return the engine behind a store. The store's module is slow to import, so that waits until now."""
    from hyperfuse.store.store import engine_of

    return engine_of(store)


def say_where_written(store: "hyperfuse.Store") -> None:
    """Name the database that a command has written to."""
    used = settings()
    database = f"database {used.database!r} of " if used.database else ""
    local = "" if used.uri else "local "
    print_message(f"Wrote to {database}the {local}{engine_of(store).database.address}.")


def note_assumptions(hypergraph: "hyperfuse.Hypergraph") -> None:
    """Print a note for each thing that had to be assumed in reading it."""
    assert hypergraph.reading is not None
    for assumption in hypergraph.reading.assumptions:
        note(assumption)


def how_it_was_read(file: str | None, hypergraph: "hyperfuse.Hypergraph") -> str:
    """Say how a file was read, or with None a query."""
    assert hypergraph.reading is not None
    source = {None: "the query", "-": "standard input"}.get(file, file)
    return f"Read {source} as {hypergraph.reading.description}."


def note_small_edges(hypergraph: "hyperfuse.Hypergraph", min_size: int) -> None:
    """Print a note if many hyperedges are too small to frame."""
    if len(hypergraph.members) and (advice := size_advice(hypergraph, min_size)):
        note(advice)


def _with_name_property(
    hypergraph: "hyperfuse.Hypergraph", name_property: str | None
) -> "hyperfuse.Hypergraph":
    """Return the hypergraph with this attribute as its vertices' names. Some vertex must have it."""
    if name_property is None:
        return hypergraph
    known = {key for record in hypergraph.annotations.vertices.values() for key in record.get("attrs", {})}
    if name_property not in known:
        others = f"They have {listed(sorted(known), 10)}." if known else "For a table, give --name-column."
        raise InputError(f"No vertex has the property {name_property!r} of --name-property. {others}")
    return replace(hypergraph, annotations=replace(hypergraph.annotations, name_property=name_property))


def file_or_query(source: "str | SourceQuery", reading: ReadingOptions, framing: Framing) -> ToFrame:
    """Read a file, or run a query. Nothing is stored."""
    min_size, sizes = checked_framing(framing.min_size, framing.sizes)
    if isinstance(source, str):
        hypergraph = hyperfuse.read(source, **reading)
    else:
        with opened_store() as store:
            hypergraph = source.read(engine_of(store).database, framing.name_property)
    note_assumptions(hypergraph)
    return ToFrame(_with_name_property(hypergraph, framing.name_property), min_size, sizes)


def file_or_stored(source: "str | SourceQuery", reading: ReadingOptions, framing: Framing) -> ToFrame:
    """As `file_or_query`, but a name that is no file's stands for a stored hypergraph and its settings."""
    if not isinstance(source, str) or is_file(source, reading):
        return file_or_query(source, reading, framing)
    with store_holding(source) as store:
        info, hypergraph = store.info(source), engine_of(store).read_named(source)
    return ToFrame(
        _with_name_property(hypergraph, framing.name_property),
        info.min_size if framing.min_size is None else framing.min_size,
        framing.sizes or info.sizes,
    )


@contextmanager
def store_holding(source: str) -> Iterator["hyperfuse.Store"]:
    """Open the store for a name that is no file's. If it is no hypergraph's either, the error says both."""
    with opened_store() as store:
        try:
            store.info(source)
        except NotFoundError as error:
            raise InputError(f"There is no file {source}. {error}") from error
        yield store


def is_file(source: str, reading: ReadingOptions) -> bool:
    """Return whether to read `source` as a file. What looks like a mistyped path starts no database."""
    path = Path(source)
    if source == "-" or reading:
        return True
    with suppress(OSError):  # a hypergraph's name may be too long for a file
        if ("/" in source or any(path.glob("*.parquet"))) if path.is_dir() else path.exists():
            return True
    if not path.suffix and len(path.parts) == 1:
        return False
    used = settings()
    return not (used.uri or used.local_server().status().running)


def refuse_overwriting(inputs: Iterable[str | None], outputs: Mapping[str, str | None]) -> None:
    """Refuse to write over a file that is read, or twice to one place. `outputs` has the paths by flag."""
    taken = [Path(each) for each in inputs if each and each != "-"]
    for flag, output in outputs.items():
        if output is not None:
            if any(_is_same_file(Path(output), other) for other in taken):
                raise InputError(f"{output} is already read or written by this command. Give {flag} another.")
            taken.append(Path(output))


def _is_same_file(one: Path, other: Path) -> bool:
    with suppress(OSError):  # one of them may not exist yet
        return one.samefile(other)
    return one.resolve() == other.resolve()


def moment(text: str) -> datetime:
    """Return the time that --since means. One with no zone is local, and one with no date is today."""
    with suppress(ValueError, OverflowError, OSError):
        if age := re.fullmatch(r"([0-9]+) ?([smhd])", text.strip()):
            return datetime.now(UTC) - timedelta(seconds=int(age[1]) * _SECONDS[age[2]])
        if re.match(r"[0-9]{2}:", text):
            return datetime.combine(date.today(), time.fromisoformat(text)).astimezone(UTC)
        return datetime.fromisoformat(text).astimezone(UTC)
    raise InputError(
        f"--since takes a time like 2026-01-31T14:00 or 14:00, or an age like 30m, 2h or 7d, not {text!r}."
    )
