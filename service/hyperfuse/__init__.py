"""Exact U-frames of hypergraphs, kept current in Neo4j.

The names in `__all__` are the public Python interface. Each is imported when first used, so that the command
line starts without loading NumPy, Numba or the driver.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from hyperfuse.connection import connect as connect
    from hyperfuse.errors import BadDataError as BadDataError
    from hyperfuse.errors import BusyError as BusyError
    from hyperfuse.errors import ConflictError as ConflictError
    from hyperfuse.errors import DatabaseError as DatabaseError
    from hyperfuse.errors import ForbiddenError as ForbiddenError
    from hyperfuse.errors import NotFoundError as NotFoundError
    from hyperfuse.errors import UnavailableError as UnavailableError
    from hyperfuse.store.db.reports import Attachment as Attachment
    from hyperfuse.store.db.reports import Change as Change
    from hyperfuse.store.db.reports import HypergraphInfo as HypergraphInfo
    from hyperfuse.store.db.reports import JournalStatus as JournalStatus
    from hyperfuse.store.db.reports import Loaded as Loaded
    from hyperfuse.store.db.reports import Rows as Rows
    from hyperfuse.store.db.reports import Run as Run
    from hyperfuse.store.db.reports import Verdict as Verdict
    from hyperfuse.store.store import Store as Store
    from hyperfuse.store.views.classes import ClassMembers as ClassMembers
    from hyperfuse_core.drawing.draw import draw as draw
    from hyperfuse_core.effects import FixedEffects as FixedEffects
    from hyperfuse_core.effects import fixed_effects as fixed_effects
    from hyperfuse_core.errors import HyperfuseError as HyperfuseError
    from hyperfuse_core.errors import InputError as InputError
    from hyperfuse_core.errors import TooLargeError as TooLargeError
    from hyperfuse_core.export.write import write as write
    from hyperfuse_core.formats.read import read as read
    from hyperfuse_core.framing.frame import Frame as Frame
    from hyperfuse_core.framing.frame import FrameEdge as FrameEdge
    from hyperfuse_core.framing.frame_list import Frames as Frames
    from hyperfuse_core.framing.frame_list import frames as frames
    from hyperfuse_core.hypergraph import Hypergraph as Hypergraph
    from hyperfuse_core.paper.experiment import Point as Point
    from hyperfuse_core.paper.experiment import experiment as experiment
    from hyperfuse_core.paper.generators import fan as fan
    from hyperfuse_core.paper.generators import mountain_range as mountain_range
    from hyperfuse_core.paper.generators import random_hypergraph as random_hypergraph
    from hyperfuse_core.paper.signals import Signals as Signals
    from hyperfuse_core.paper.signals import signals as signals
    from hyperfuse_core.paper.structure import fold as fold
    from hyperfuse_core.paper.structure import glue as glue
    from hyperfuse_core.paper.structure import is_stable as is_stable
    from hyperfuse_core.paper.structure import quotient as quotient
    from hyperfuse_core.proofs.check import check_proof as check_proof
    from hyperfuse_core.proofs.explain import explain as explain
    from hyperfuse_core.proofs.parts import FoldStep as FoldStep
    from hyperfuse_core.proofs.parts import WeightedEdge as WeightedEdge
    from hyperfuse_core.proofs.proof import Proof as Proof
else:
    _HOMES = {
        "hyperfuse.connection": ["connect"],
        "hyperfuse.errors": [
            "BadDataError",
            "BusyError",
            "ConflictError",
            "DatabaseError",
            "ForbiddenError",
            "NotFoundError",
            "UnavailableError",
        ],
        "hyperfuse.store.db.reports": [
            "Attachment",
            "Change",
            "HypergraphInfo",
            "JournalStatus",
            "Loaded",
            "Rows",
            "Run",
            "Verdict",
        ],
        "hyperfuse.store.store": ["Store"],
        "hyperfuse.store.views.classes": ["ClassMembers"],
        "hyperfuse_core.drawing.draw": ["draw"],
        "hyperfuse_core.effects": ["FixedEffects", "fixed_effects"],
        "hyperfuse_core.errors": ["HyperfuseError", "InputError", "TooLargeError"],
        "hyperfuse_core.export.write": ["write"],
        "hyperfuse_core.formats.read": ["read"],
        "hyperfuse_core.framing.frame": ["Frame", "FrameEdge"],
        "hyperfuse_core.framing.frame_list": ["Frames", "frames"],
        "hyperfuse_core.hypergraph": ["Hypergraph"],
        "hyperfuse_core.paper.experiment": ["Point", "experiment"],
        "hyperfuse_core.paper.generators": ["fan", "mountain_range", "random_hypergraph"],
        "hyperfuse_core.paper.signals": ["Signals", "signals"],
        "hyperfuse_core.paper.structure": ["fold", "glue", "is_stable", "quotient"],
        "hyperfuse_core.proofs.check": ["check_proof"],
        "hyperfuse_core.proofs.explain": ["explain"],
        "hyperfuse_core.proofs.parts": ["FoldStep", "WeightedEdge"],
        "hyperfuse_core.proofs.proof": ["Proof"],
    }
    _HOME_OF = {name: module for module, names in _HOMES.items() for name in names}
    __all__ = sorted(_HOME_OF)

    def __getattr__(name: str) -> object:
        if name not in _HOME_OF:
            raise AttributeError(f"module 'hyperfuse' has no attribute {name!r}")
        globals()[name] = value = getattr(import_module(_HOME_OF[name]), name)
        return value

    def __dir__() -> list[str]:
        return __all__
