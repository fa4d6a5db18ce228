"""Where commands get their hypergraphs: from files, or from the store."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

from hyperfuse.cli.options import Reading
from hyperfuse.cli.output import say
from hyperfuse.cli.spelling import as_flag
from hyperfuse_core.errors import InputError
from hyperfuse_core.messages import Message

if TYPE_CHECKING:
    from hyperfuse.store.store import Store
    from hyperfuse_core.hypergraph import Hypergraph


def read_file(file: str, reading: Reading) -> "Hypergraph":
    """Says whatever had to be assumed."""
    from hyperfuse_core.formats.read import read

    hypergraph = read(file, **reading)
    assert hypergraph.reading is not None
    for assumption in hypergraph.reading.assumptions:
        say(f"Note: {Message(assumption).spelled(as_flag)}")
    return hypergraph


def how_it_was_read(file: str, hypergraph: "Hypergraph") -> str:
    assert hypergraph.reading is not None
    return f"Read {'standard input' if file == '-' else file} as {hypergraph.reading.description}."


def advise_on_sizes(hypergraph: "Hypergraph", min_size: int) -> None:
    from hyperfuse_core.framing.layers import size_advice

    if len(hypergraph.members) and (advice := size_advice(hypergraph, min_size)):
        say(f"Note: {Message(advice).spelled(as_flag)}")


@contextmanager
def opened_store(memory_budget: str | None = None, dask: str | None = None) -> Iterator["Store"]:
    from hyperfuse.connection import open_store
    from hyperfuse.settings import load_settings

    with open_store(load_settings(memory_budget=memory_budget, dask=dask)) as store:
        yield store


def file_or_stored(given: str, reading: Reading, min_size: int | None) -> tuple["Hypergraph", int]:
    """The hypergraph, and the least edge size to frame. A stored one remembers its own."""
    from hyperfuse.errors import NotFoundError
    from hyperfuse.store.store import engine_of
    from hyperfuse_core.framing.layers import DEFAULT_MIN_SIZE

    if given == "-" or reading or _is_file(given):
        return read_file(given, reading), DEFAULT_MIN_SIZE if min_size is None else min_size
    with opened_store() as store:
        try:
            return engine_of(store).read_named(given), store.info(
                given
            ).min_size if min_size is None else min_size
        except NotFoundError as error:
            raise InputError(f"There is no file {given}. {error}") from error


def _is_file(given: str) -> bool:
    """A mistyped path is not worth starting a database for."""
    path = Path(given)
    if path.exists() and not path.is_dir():
        return True
    if not path.suffix and len(path.parts) == 1:
        return False
    from hyperfuse.settings import load_settings

    settings = load_settings()
    return not (settings.uri or settings.local_server().status().running)
