"""Usage: python -m benchmarks [GROUP ...]. Exits 1 if a target is missed."""

import sys
from importlib import import_module

from benchmarks.measure import DATA

GROUPS = (
    "kernel",
    "growth",
    "reading",
    "together",
    "effects",
    "proofs",
    "derivations",
    "commands",
    "database",
    "queries",
    "live",
)


def main(groups: list[str]) -> int:
    if not set(groups) <= set(GROUPS):
        sys.exit(f"{__doc__} The groups are {', '.join(GROUPS)}.")
    if not DATA.is_dir():
        sys.exit("The benchmarks need the public data sets in ../shared/data. `make data` fetches them.")
    print("| work | measured | target | detail |\n| --- | --- | --- | --- |")
    missed = False
    for group in groups or GROUPS:
        for figure in import_module(f"benchmarks.{group}").figures():
            value = f"{figure.value:,.0f}" if figure.value >= 100 else f"{figure.value:.3g}"
            target = figure.target + ("" if figure.met else " MISSED")
            print(f"| {figure.work} | {value} {figure.unit} | {target} | {figure.detail} |", flush=True)
            missed |= not figure.met
    return int(missed)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
