"""Measure the table in docs/uses.md again.

Usage: python scripts/uses_table.py [FOLDER], where the folder holds the public data sets.
"""

import re
import sys
from pathlib import Path
from typing import Any

import hyperfuse
from hyperfuse_core.framing.layers import Sizes

ROOT = Path(__file__).resolve().parents[1]
PAGE = ROOT / "docs" / "uses.md"

HEADINGS = (
    "data set",
    "a hyperedge is",
    "sizes",
    "hyperedges",
    "per vertex",
    "frames",
    "frame edges",
    "reduction",
    "largest class",
    "alone",
    "beyond folding",
)
DATA_SETS: list[tuple[str, str, dict[str, Any]]] = [
    ("lists/WN18RR.txt", "a fact", {}),
    ("lists/FB15k-237.txt.gz", "a fact", {}),
    ("lists/umls.txt", "a fact", {}),
    ("lists/JF17K-3.txt", "a fact", {}),
    ("lists/WikiPeople-4.txt", "a fact", {}),
    (
        "tables/drug_synergy.csv",
        "two drugs and a cell line",
        {"columns": "drug_a=drug,drug_b=drug,cell_line"},
    ),
    ("tables/order-details.csv", "an order", {"edge_column": "orderID", "vertex_column": "productID"}),
    ("lists/walmart-trips.txt", "a basket", {}),
    ("lists/house-committees.txt", "a committee", {}),
    ("simplices/congress-bills-simplices.txt.gz", "a bill's sponsors", {}),
    ("simplices/email-Enron-simplices.txt.gz", "an email", {}),
    ("simplices/threads-math-sx-simplices.txt.gz", "a thread's users", {}),
    ("simplices/NDC-substances-simplices.txt.gz", "a drug's substances", {}),
    ("hif/e-coli.json", "a reaction", {}),
    ("hif/lesmis.hif.json", "a scene", {}),
    ("hif/publications.hif.json", "a paper's authors", {}),
    ("xgi/diseasome.json", "a gene's diseases", {}),
    ("hmetis/ibm01.weight.hgr", "a circuit's net", {}),
    ("hmetis/ibm14.hgr", "a circuit's net", {}),
    ("meshes/spot_triangulated.obj", "a face", {}),
    ("meshes/spot_quadrangulated.obj", "a face", {}),
    ("meshes/beast.obj", "a face", {}),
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
        f"{len(frames):,}",
        f"{frames.frame_edge_count:,}",
        f"{frames.frame_edge_count / len(edges):.4f}",
        f"{max(class_sizes) / vertex_count:.1%}",
        f"{class_sizes.count(1) / vertex_count:.1%}",
        f"{sum(map(len, hyperfuse.fold(hypergraph, sizes=sizes))) - len(class_sizes):,}",
    ]


def main(folder: Path) -> None:
    if not folder.is_dir():
        sys.exit(f"There is no folder {folder}. Name the one that holds the public data sets.")
    rows = [list(HEADINGS), ["---"] * 3 + ["---:"] * (len(HEADINGS) - 3)]
    for name, meaning, options in DATA_SETS:
        title = Path(name).name.split(".")[0].removesuffix("-simplices")
        hypergraph = hyperfuse.read(folder / name, **options)
        edge_sizes = {len(members) for _, members in hypergraph.edges() if len(members) >= 3}
        if len(edge_sizes) == 1:
            rows.append([title, meaning, "one", *measure(hypergraph, "apart")])
        else:
            rows.append([title, meaning, f"{len(edge_sizes)} apart", *measure(hypergraph, "apart")])
            rows.append(["", "", "together", *measure(hypergraph, "together")])
    table = "".join(f"| {' | '.join(row)} |\n" for row in rows)
    page = re.sub(r"^\| data set .*\n(\|.*\n)*", lambda _: table, PAGE.read_text("utf-8"), flags=re.MULTILINE)
    PAGE.write_text(page, "utf-8")
    print(table, end="")


if __name__ == "__main__":
    main(Path(sys.argv[1]) if len(sys.argv) > 1 else ROOT.parent / "shared" / "data")
