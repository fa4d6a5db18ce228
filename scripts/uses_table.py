"""Measure the table in docs/uses.md again.

Usage: python scripts/uses_table.py [FOLDER], where the folder holds the public data sets.
"""

import re
import sys
from pathlib import Path

import hyperfuse
from hyperfuse_core.framing.options import Sizes

ROOT = Path(__file__).resolve().parents[1]
PAGE = ROOT / "docs" / "uses.md"

HEADINGS = (
    "data set",
    "sizes",
    "hyperedges",
    "per vertex",
    "reduction",
    "largest class",
    "alone",
    "beyond folding",
)
DATA_SETS = [
    "lists/WN18RR.txt",
    "lists/umls.txt",
    "lists/WikiPeople-4.txt",
    "meshes/spot_quadrangulated.obj",
    "lists/walmart-trips.txt",
    "simplices/congress-bills-simplices.txt.gz",
    "hif/e-coli.json",
]


def measure(hypergraph: hyperfuse.Hypergraph, sizes: Sizes) -> list[str]:
    """Return the numbers of one row. A vertex counts once in each layer that holds it."""
    frames = hyperfuse.frames(hypergraph, sizes=sizes)
    edges = {tuple(sorted(members, key=repr)) for _, members in hypergraph.edges() if len(members) >= 3}
    class_sizes = [len(members) for frame in frames for members in frame.classes]
    vertex_count = sum(class_sizes)
    return [
        f"{len(edges):,}",
        f"{sum(map(len, edges)) / vertex_count:.1f}",
        f"{frames.frame_edge_count / len(edges):.4f}",
        f"{max(class_sizes) / vertex_count:.1%}",
        f"{class_sizes.count(1) / vertex_count:.1%}",
        f"{sum(map(len, hyperfuse.fold(hypergraph, sizes=sizes))) - len(class_sizes):,}",
    ]


def main(folder: Path) -> None:
    if not folder.is_dir():
        sys.exit(f"There is no folder {folder}. Name the one that holds the public data sets.")
    rows = [list(HEADINGS), ["---"] * 2 + ["---:"] * (len(HEADINGS) - 2)]
    for name in DATA_SETS:
        title = Path(name).name.split(".")[0].removesuffix("-simplices")
        hypergraph = hyperfuse.read(folder / name)
        edge_sizes = {len(members) for _, members in hypergraph.edges() if len(members) >= 3}
        if len(edge_sizes) == 1:
            rows.append([title, "one", *measure(hypergraph, "apart")])
        else:
            rows.append([title, f"{len(edge_sizes)} apart", *measure(hypergraph, "apart")])
            rows.append(["", "together", *measure(hypergraph, "together")])
    table = "".join(f"| {' | '.join(row)} |\n" for row in rows)
    page = re.sub(r"^\| data set .*\n(\|.*\n)*", lambda _: table, PAGE.read_text("utf-8"), flags=re.MULTILINE)
    PAGE.write_text(page, "utf-8")
    print(table, end="")


if __name__ == "__main__":
    main(Path(sys.argv[1]) if len(sys.argv) > 1 else ROOT.parent / "shared" / "data")
