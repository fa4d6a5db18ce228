"""A Matplotlib figure that ignores the user's settings, and is saved to the same bytes on every run."""

import io
import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from hyperfuse_core.errors import InputError, require
from hyperfuse_core.formats.text.atomic import replacing

if TYPE_CHECKING:
    from matplotlib.figure import Figure

INK = "#24292f"
FAINT_INK = "#6e7781"

_STYLE = {
    "svg.hashsalt": "hyperfuse",
    "svg.fonttype": "none",
    "text.parse_math": False,
    "text.color": INK,
    "savefig.dpi": 150,
}
_METADATA = {".svg": {"Date": None, "Creator": None}, ".png": {"Software": None}}
_style_lock = threading.Lock()  # Matplotlib's settings belong to the whole process


def check_target(path: str | PathLike[str]) -> None:
    """Raise an error if a picture could not be saved at `path`. Call it before any long work."""
    if Path(path).suffix.lower() not in _METADATA:
        raise InputError(f"Cannot draw to {path}: the name must end in .svg or .png.")
    if not Path(path).parent.is_dir():
        raise InputError(f"Cannot draw to {path}: there is no folder {Path(path).parent}.")
    require("matplotlib", "plot")


@contextmanager
def canvas(path: str | PathLike[str], width: float, height: float) -> Iterator["Figure"]:
    """Yield a figure of this size in inches, and save it at `path` unless the block raises."""
    check_target(path)
    from matplotlib import style
    from matplotlib.figure import Figure

    suffix, picture = Path(path).suffix.lower(), io.BytesIO()
    with _style_lock, style.context(["default", _STYLE]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure = Figure(figsize=(width, height))
        yield figure
        figure.savefig(picture, format=suffix[1:], metadata=_METADATA[suffix], bbox_inches="tight")
    with replacing(Path(path)) as file:
        file.write(picture.getvalue())
