"""Numba, configured in one place.

Numba's disk cache notices a change only in the file of the function called. After editing a compiled
function that other files call, delete this folder's `__pycache__`.
"""

import logging
from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
from numba.core import event

Function = TypeVar("Function", bound=Callable[..., Any])


def compiled(function: Function) -> Function:
    """Machine code, cached on disk, that lets other threads run."""
    return cast(Function, numba.njit(cache=True, nogil=True, error_model="numpy")(function))


def inlined(function: Function) -> Function:
    """A helper of hot loops. Inlining spares the reference counting of its array arguments."""
    return cast(Function, numba.njit(inline="always", error_model="numpy")(function))


class _CompilationNotice(event.Listener):  # type: ignore[misc]
    """Explains the one long pause of a new installation. Loading from the cache raises no such event."""

    said = False

    def on_start(self, started: Any) -> None:
        if not self.said and started.data["dispatcher"].py_func.__module__.startswith("hyperfuse_core"):
            self.said = True
            logging.getLogger("hyperfuse").warning(
                "Compiling the kernel for this machine. Later runs reuse it."
            )

    def on_end(self, ended: Any) -> None:
        """Numba requires this method."""


event.register("numba:compile", _CompilationNotice())
