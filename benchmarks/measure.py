"""What every benchmark shares: how to time, what to report, and where the public data is."""

import json
import math
import resource
import sys
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from multiprocessing import get_context
from pathlib import Path
from typing import Any, TypeVar

import numpy as np

import hyperfuse
from hyperfuse_core.arrays import IntArray

DATA = Path(__file__).resolve().parents[2] / "shared" / "data"
FB15K = DATA / "lists" / "FB15k-237.txt.gz"
WN18RR = DATA / "lists" / "WN18RR.txt"

Result = TypeVar("Result")


@dataclass(frozen=True)
class Figure:
    work: str
    unit: str
    value: float
    most: float | None = None
    least: float | None = None
    detail: str = ""

    @property
    def target(self) -> str:
        if self.most is not None:
            return f"≤ {self.most:,g}"
        return "" if self.least is None else f"≥ {self.least:,g}"

    @property
    def met(self) -> bool:
        return (self.most is None or self.value <= self.most) and (
            self.least is None or self.value >= self.least
        )


def seconds(work: Callable[[], object]) -> float:
    started = time.perf_counter()
    work()
    return time.perf_counter() - started


def side_by_side(*works: Callable[[], object], rounds: int) -> list[float]:
    """Return the best time of each piece of work. They take turns, so that all meet the same load."""
    best = [math.inf] * len(works)
    for _ in range(rounds):
        best = [min(so_far, seconds(work)) for so_far, work in zip(best, works, strict=True)]
    return best


def in_new_process(work: Callable[[], Result]) -> Result:
    """Run `work` in a fresh interpreter, so that its peak memory is its own."""
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        return pool.submit(work).result()


def peak_gigabytes() -> float:
    """Return the most memory that this process has held."""
    if sys.platform == "linux":  # where getrusage would count the peak of the parent too
        return int(Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0]) * 1024 / 1e9
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e9


def both(ours: float, theirs: float) -> str:
    return " against ".join(
        f"{each * 1000:.3g} ms" if each < 1 else f"{each:.3g} s" for each in (ours, theirs)
    )


def rows_of(path: Path) -> IntArray:
    return hyperfuse.read(path).members.reshape(-1, 3).astype(np.int64)


def listing(name: str) -> list[dict[str, Any]]:
    """Return the public data sets with their expected totals, each with its flags as keyword `options`."""
    rows: list[dict[str, Any]] = json.loads((DATA / f"{name}.json").read_text())
    for row in rows:
        keywords = [flag[2:].replace("-", "_") for flag in row["args"][::2]]
        row["options"] = dict(zip(keywords, row["args"][1::2], strict=True))
    return rows


def check_totals(frames: hyperfuse.Frames, path: Path) -> None:
    [row] = [row for row in listing("expected") if DATA / row["file"] == path]
    found = len(frames), frames.class_count, frames.frame_edge_count
    assert found == (row["frameCount"], row["classCount"], row["frameEdgeCount"]), (path, found)
