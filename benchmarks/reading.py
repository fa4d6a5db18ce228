"""Whether reading is linear in each format, and whether FB15k-237 reads as fast as in the first release."""

import csv
import gzip
import tempfile
import time
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from pathlib import Path
from threading import Event, Thread

import psutil

from benchmarks.measure import FB15K, Figure, both, in_new_process
from benchmarks.reading_files import WRITERS, Facts
from hyperfuse_core.formats.read import read

_TIMES = 10
# The facts in the smaller file. All of FB15k-237 in every format would take ten minutes; and ten times
# the figure for a workbook is what a sheet of .xls holds.
_ALL, _SOME = None, 60_000
_FACTS = {"edgelist": _ALL, "csv": _ALL, "hmetis": _ALL, "hif": _ALL, "ods": 6_500, "xls": 6_500}
# What version 1.0.0 took, as a multiple of the time of `_plain_reading`.
_RELEASED = {"edgelist": 0.72, "csv": 2.3}


def figures(formats: Iterable[str] = WRITERS) -> Iterator[Figure]:
    with gzip.open(FB15K, "rt") as file:
        all_facts = [line.split() for line in file]
    with tempfile.TemporaryDirectory() as scratch:
        for format in formats:
            path, facts = Path(scratch, f"facts.{format}"), all_facts[: _FACTS.get(format, _SOME)]
            if format in _RELEASED:
                yield _speed(_written(path, format, facts), format)
            yield from _growth(path, format, facts, whole=len(facts) == len(all_facts))


def _speed(path: Path, format: str) -> Figure:
    plain = partial(_plain_reading, path, "," if format == "csv" else "\t")
    rounds = [(_processor_time(partial(read, path)), _processor_time(plain)) for _ in range(7)]
    ours, theirs = map(min, zip(*rounds, strict=True))
    work, unit = f"reading FB15k-237, {format}", "× Python's csv and a dict"
    return Figure(work, unit, ours / theirs, most=_RELEASED[format], detail=both(ours, theirs))


def _processor_time(work: Callable[[], object]) -> float:
    start = time.thread_time()
    work()
    return time.thread_time() - start


def _plain_reading(path: Path, delimiter: str) -> list[int]:
    numbers: dict[str, int] = {}
    with path.open(newline="") as file:
        rows = csv.reader(file, delimiter=delimiter)
        return [numbers.setdefault(id_, len(numbers)) for row in rows for id_ in row]


def _growth(path: Path, format: str, facts: list[list[str]], whole: bool) -> Iterator[Figure]:
    tiny, costs = _written(path.with_stem("tiny"), format, facts[:2]), []
    for copies in (1, _TIMES):
        _written(path, format, _copied(facts, copies))
        costs.append(in_new_process(partial(_cost, path, tiny, format, copies * len(facts))))
    (seconds, peak), (more_seconds, higher_peak) = costs
    work = f"reading ten times {'' if whole else f'{len(facts):,} facts of '}FB15k-237, {format}"
    yield Figure(work, "× the time", more_seconds / seconds, most=20, detail=both(more_seconds, seconds))
    detail = f"{higher_peak / 2**20:,.0f} MiB against {peak / 2**20:,.0f} MiB"
    yield Figure(work, "× the memory", higher_peak / peak, most=12, detail=detail)


def _cost(path: Path, tiny: Path, format: str, edge_count: int) -> tuple[float, int]:
    """Return the processor time that reading takes, and the most memory that it adds to the process."""
    read(tiny, format=format)  # so that importing the format's library counts for neither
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


def _copied(facts: Facts, copies: int) -> Facts:
    """Yield disjoint copies, so that vertices grow too. A mark keeps the members of a fact distinct."""
    for copy in range(copies):
        for head, relation, tail in facts:
            yield [f"{copy}{head}", f"{copy}{relation}", f"{copy}{tail}" + "'" * (head == tail)]


def _written(path: Path, format: str, facts: Facts) -> Path:
    content = WRITERS[format](facts)
    with path.open("wb") as file:
        file.writelines([content] if isinstance(content, bytes) else map(str.encode, content))
    return path
