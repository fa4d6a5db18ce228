"""Exact U-frames of hypergraphs, kept current in Neo4j.

The names in `__all__` are the public Python interface. Each is imported when first used, so that the command
line starts without loading NumPy, Numba or the driver.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from hyperfuse_core.errors import HyperfuseError as HyperfuseError

_HOMES = {
    "hyperfuse_core.errors": ["HyperfuseError", "InputError", "TooLargeError"],
    "hyperfuse_core.hypergraph": ["Hypergraph"],
    "hyperfuse_core.frame": ["Frame", "FrameEdge"],
    "hyperfuse_core.frames": ["Frames", "frames"],
    "hyperfuse_core.formats.read": ["read"],
    "hyperfuse_core.formats.write": ["write"],
    "hyperfuse_core.proofs.explain": ["explain"],
    "hyperfuse_core.proofs.proof": ["Proof"],
    "hyperfuse_core.proofs.check": ["check_proof"],
    "hyperfuse_core.paper.signals": ["signals", "Signals"],
    "hyperfuse_core.paper.structure": ["quotient", "fold", "is_stable", "glue"],
    "hyperfuse_core.paper.generators": ["fan", "mountain_range", "random_hypergraph"],
    "hyperfuse_core.paper.experiment": ["experiment"],
    "hyperfuse_core.drawing.draw": ["draw"],
    "hyperfuse.errors": ["NotFoundError", "ConflictError", "DatabaseError"],
    "hyperfuse.connection": ["connect"],
    "hyperfuse.store.store": ["Store"],
}
_HOME_OF = {name: module for module, names in _HOMES.items() for name in names}

__all__ = sorted(_HOME_OF)  # noqa: PLE0605

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in _HOME_OF:
            raise AttributeError(f"module 'hyperfuse' has no attribute {name!r}")
        globals()[name] = value = getattr(import_module(_HOME_OF[name]), name)
        return value

    def __dir__() -> list[str]:
        return __all__
