"""Redraw the pictures in docs/images."""

from pathlib import Path

import hyperfuse
from hyperfuse_core.drawing.plot import plot_experiment
from hyperfuse_core.paper.experiment import PAPER_DEGREES

IMAGES = Path(__file__).resolve().parents[1] / "docs" / "images"

# The paper's example on fifteen vertices, whose frame is a range of four mountains.
FIFTEEN = [
    *((1, 2, 3), (1, 5, 10), (2, 3, 15), (4, 7, 14), (4, 11, 13)),
    *((5, 7, 9), (6, 8, 11), (6, 8, 14), (9, 10, 12), (12, 13, 15)),
]
NEAR_THE_COLLAPSE = (2.65, 2.725, 2.75, 2.775, 2.85)


def main() -> None:
    IMAGES.mkdir(exist_ok=True)
    print(hyperfuse.draw(FIFTEEN, IMAGES / "frame.png"))
    larger = hyperfuse.experiment(vertices=[1_000, 10_000], degrees=[*PAPER_DEGREES, *NEAR_THE_COLLAPSE])
    plot_experiment([*hyperfuse.experiment(), *larger], IMAGES / "experiment.png")


if __name__ == "__main__":
    main()
