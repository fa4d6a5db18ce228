"""Where commands get their settings, and their hypergraphs: from files, or from the store."""

import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from dataclasses import replace
from datetime import UTC, date, datetime, time, timedelta
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from hyperfuse.cli.flags import ReadingOptions
from hyperfuse.cli.output import note, print_message
from hyperfuse.errors import NotFoundError
from hyperfuse_core.errors import InputError
from hyperfuse_core.wording import listed

if TYPE_CHECKING:
    from hyperfuse.settings import Settings
    from hyperfuse.store.load.source_query import SourceQuery
    from hyperfuse.store.store import Store
    from hyperfuse_core.framing.frame_list import Frames
    from hyperfuse_core.framing.options import Sizes
    from hyperfuse_core.hypergraph import Hypergraph

_SECONDS = {"s": 1, "m": 60, "h": 3600, "d": 86400}

env_file: ContextVar[str | None] = ContextVar("env_file", default=None)  # the value of --env-file


class ToFrame(NamedTuple):
    """A hypergraph, and how to frame it."""

    hypergraph: "Hypergraph"
    min_size: int
    sizes: "Sizes"

    def frames(self, used: "Settings") -> "Frames":
        from hyperfuse.cluster import dask_executor
        from hyperfuse_core.framing.frame_list import frames

        with dask_executor(used.dask) as executor:
            return frames(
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
def opened_store(memory_budget: str | None = None, dask: str | None = None) -> Iterator["Store"]:
    from hyperfuse.connection import open_store

    with open_store(settings(memory_budget, dask)) as store:
        yield store


def say_where_written(store: "Store") -> None:
    """Name the database that a command has written to."""
    from hyperfuse.store.store import engine_of

    used = settings()
    database = f"database {used.database!r} of " if used.database else ""
    print_message(
        f"Wrote to {database}the {'' if used.uri else 'local '}{engine_of(store).database.address}."
    )


def read_file(file: str, reading: ReadingOptions) -> "Hypergraph":
    """Read a file, and print a note for each thing that had to be assumed."""
    from hyperfuse_core.formats.read import read

    return with_notes_printed(read(file, **reading))


def with_notes_printed(hypergraph: "Hypergraph") -> "Hypergraph":
    assert hypergraph.reading is not None
    for assumption in hypergraph.reading.assumptions:
        note(assumption)
    return hypergraph


def how_it_was_read(file: str | None, hypergraph: "Hypergraph") -> str:
    """Say how a file was read, or with None a query."""
    assert hypergraph.reading is not None
    source = {None: "the query", "-": "standard input"}.get(file, file)
    return f"Read {source} as {hypergraph.reading.description}."


def note_small_edges(hypergraph: "Hypergraph", min_size: int) -> None:
    """Print a note if many hyperedges are too small to frame."""
    from hyperfuse_core.framing.options import size_advice

    if len(hypergraph.members) and (advice := size_advice(hypergraph, min_size)):
        note(advice)


def named_by(hypergraph: "Hypergraph", name_property: str | None) -> "Hypergraph":
    """Return the hypergraph with this attribute as its vertices' names. Some vertex must have it."""
    if name_property is None:
        return hypergraph
    known = {key for record in hypergraph.annotations.vertices.values() for key in record.get("attrs", {})}
    if name_property not in known:
        others = f"They have {listed(sorted(known), 10)}." if known else "For a table, give --name-column."
        raise InputError(f"No vertex has the property {name_property!r} of --name-property. {others}")
    return replace(hypergraph, annotations=replace(hypergraph.annotations, name_property=name_property))


def from_file(
    file: str, reading: ReadingOptions, min_size: int | None, sizes: "Sizes | None", name_property: str | None
) -> ToFrame:
    """Read a file. The defaults stand in for the options that are None."""
    from hyperfuse_core.framing.options import checked_framing

    framing = checked_framing(min_size, sizes)
    return ToFrame(named_by(read_file(file, reading), name_property), *framing)


def from_query(
    query: "SourceQuery", min_size: int | None, sizes: "Sizes | None", name_property: str | None
) -> ToFrame:
    """Run a query, and store nothing. The defaults stand in for the options that are None."""
    from hyperfuse.store.store import engine_of
    from hyperfuse_core.framing.options import checked_framing

    framing = checked_framing(min_size, sizes)
    with opened_store() as store:
        hypergraph = with_notes_printed(query.read(engine_of(store).database, name_property))
    return ToFrame(named_by(hypergraph, name_property), *framing)


def file_or_stored(
    source: str,
    reading: ReadingOptions,
    min_size: int | None,
    sizes: "Sizes | None",
    name_property: str | None,
) -> ToFrame:
    """Read a file, or else a stored hypergraph, whose own settings stand in for the options that are None."""
    if is_file(source, reading):
        return from_file(source, reading, min_size, sizes, name_property)
    from hyperfuse.store.store import engine_of

    with store_holding(source) as store:
        info, hypergraph = store.info(source), named_by(engine_of(store).read_named(source), name_property)
    return ToFrame(hypergraph, info.min_size if min_size is None else min_size, sizes or info.sizes)


@contextmanager
def store_holding(source: str) -> Iterator["Store"]:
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
