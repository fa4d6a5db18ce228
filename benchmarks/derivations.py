"""The `derivations` command, against `frame` on the same file."""

import subprocess
import sys
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import hyperfuse
from benchmarks.measure import Figure, both, side_by_side


def figures() -> Iterator[Figure]:
    inputs = {
        "a ring of 500 mountains": [(2 * at, 2 * at + 1, (2 * at + 2) % 1000) for at in range(500)],
        "1,000 random vertices at degree 3": dict(
            hyperfuse.random_hypergraph(1000, 3, seed=0).edges()
        ).values(),
    }
    with TemporaryDirectory() as folder:
        file = Path(folder, "edges.txt")
        for name, edges in inputs.items():
            file.write_text("".join(f"{x} {y} {z}\n" for x, y, z in edges))
            ours, framing = side_by_side(
                partial(_run, "derivations", file), partial(_run, "frame", file), rounds=3
            )
            yield Figure(
                f"derivations of {name}", "× frame", ours / framing, most=10, detail=both(ours, framing)
            )


def _run(command: str, file: Path) -> None:
    subprocess.run(
        [sys.executable, "-m", "hyperfuse", command, file, "--json"], check=True, capture_output=True
    )
