"""Whether reading is linear: time and peak memory at ten times FB15k-237, against once."""

import gzip
import json
import tempfile
import time
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path
from threading import Event, Thread

import psutil

from hyperfuse_core.formats.read import read

Facts = list[list[str]]

FORMATS = ("edgelist", "csv", "hmetis", "hif")

_TIMES = 10


def scaling(folder: Path, formats: Iterable[str] = FORMATS) -> dict[str, tuple[float, float]]:
    """By format, the ratios of time and of peak memory. `folder` is the public data, above `lists/`."""
    with gzip.open(folder / "lists" / "FB15k-237.txt.gz", "rt") as file:
        facts = [line.split() for line in file]
    ratios = {}
    with tempfile.TemporaryDirectory() as scratch:
        for format in formats:
            costs = []
            for copies in (1, _TIMES):
                path = Path(scratch, format)
                with path.open("w") as file:
                    file.writelines(_LINES[format](facts, copies))
                # A new process each time, as freed memory would hide the next peak.
                with ProcessPoolExecutor(1, get_context("spawn")) as pool:
                    costs.append(pool.submit(_cost, path, format, copies * len(facts)).result())
            (seconds, peak), (more_seconds, higher_peak) = costs
            ratios[format] = more_seconds / seconds, higher_peak / peak
    return ratios


def _cost(path: Path, format: str, edge_count: int) -> tuple[float, int]:
    """The processor time that reading takes, and the most memory that it adds to the process."""
    process, done = psutil.Process(), Event()
    sizes = [process.memory_info().rss]

    def watch() -> None:
        while not done.wait(0.005):
            sizes.append(process.memory_info().rss)

    Thread(target=watch, daemon=True).start()
    start = time.thread_time()
    hypergraph = read(path, format=format)
    seconds = time.thread_time() - start
    done.set()
    assert (hypergraph.edge_count, len(hypergraph.members)) == (edge_count, 3 * edge_count)
    return seconds, max(sizes) - sizes[0]


def _copied(facts: Facts, copies: int) -> Iterator[list[str]]:
    """Disjoint copies, so that vertices grow with hyperedges. A mark keeps a fact's members distinct."""
    for copy in range(copies):
        for head, relation, tail in facts:
            yield [f"{copy}{head}", f"{copy}{relation}", f"{copy}{tail}" + "'" * (head == tail)]


def _edgelist(facts: Facts, copies: int) -> Iterator[str]:
    return ("\t".join(fact) + "\n" for fact in _copied(facts, copies))


def _csv(facts: Facts, copies: int) -> Iterator[str]:
    yield "head,relation,tail\n"
    yield from (",".join(fact) + "\n" for fact in _copied(facts, copies))


def _hif(facts: Facts, copies: int) -> Iterator[str]:
    yield '{"incidences": ['
    for edge, fact in enumerate(_copied(facts, copies)):
        yield "," * (edge > 0) + json.dumps([{"edge": edge, "node": vertex} for vertex in fact])[1:-1]
    yield "]}"


def _hmetis(facts: Facts, copies: int) -> Iterator[str]:
    numbers: dict[str, str] = {}
    lines = [
        " ".join(numbers.setdefault(vertex, str(len(numbers) + 1)) for vertex in fact) + "\n"
        for fact in _copied(facts, copies)
    ]
    yield f"{len(lines)} {len(numbers)}\n"
    yield from lines


_LINES: dict[str, Callable[[Facts, int], Iterable[str]]] = {
    "edgelist": _edgelist,
    "csv": _csv,
    "hmetis": _hmetis,
    "hif": _hif,
}
