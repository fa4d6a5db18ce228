"""Numba, configured in one place.

Large working arrays are best allocated by NumPy and passed in, since it asks the system for huge pages and
Numba does not.
"""

import logging
import shutil
from collections.abc import Callable
from contextlib import suppress
from hashlib import sha256
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from llvmlite import ir
from numba.core import cgutils, event, types
from numba.extending import intrinsic

Function = TypeVar("Function", bound=Callable[..., Any])

AHEAD = 8  # how many turns of a loop before its use an item is prefetched

_SOURCES = sorted(Path(__file__).parent.rglob("*.py"))
_KERNEL_DIGEST = sha256(b"".join(path.read_bytes() for path in _SOURCES)).hexdigest()[:12]
_CACHE_ROOM = 2**24  # bytes that must be free, since Numba raises an error if it cannot save what it compiled
_OPTIONS = {"nogil": True, "no_cfunc_wrapper": True, "error_model": "numpy"}
_uncached: set[str] = set()  # the functions for which no cache folder can be written


def compiled(function: Function) -> Function:
    """Compile to machine code that lets other threads run. It is cached on disk where that is possible."""
    # Numba notices a change only in a function's own file, so after an upgrade it could run old copies of the
    # helpers. It names a cache after its function, so with this name a changed kernel starts a new one.
    function.__qualname__ += f"_{_KERNEL_DIGEST}"
    with suppress(RuntimeError, OSError):  # Numba found no folder that it may write to
        dispatcher = numba.njit(cache=True, **_OPTIONS)(function)
        if shutil.disk_usage(dispatcher.stats.cache_path).free >= _CACHE_ROOM:
            return cast(Function, dispatcher)
    _uncached.add(function.__name__)
    return cast(Function, numba.njit(**_OPTIONS)(function))


def inlined(function: Function) -> Function:
    """Compile a small helper of hot loops into each of its callers."""
    return cast(Function, numba.njit(forceinline=True, no_cfunc_wrapper=True, error_model="numpy")(function))


@intrinsic  # type: ignore[untyped-decorator]
def prefetch(context: Any, array: Any, index: Any) -> Any:
    """Start loading array[index] into the processor's cache. An index out of range does no harm."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        held = context.make_array(signature.args[0])(context, builder, arguments[0])
        offset = builder.mul(arguments[1], builder.extract_value(held.strides, 0))
        address, flag = cgutils.pointer_add(builder, held.data, offset, cgutils.voidptr_t), ir.IntType(32)
        kind = ir.FunctionType(ir.VoidType(), [cgutils.voidptr_t, flag, flag, flag])
        call = builder.module.declare_intrinsic("llvm.prefetch", [cgutils.voidptr_t], kind)
        builder.call(call, [address, flag(0), flag(3), flag(1)])  # to read, into every level, as data
        return context.get_dummy_value()

    return types.none(array, types.intp), emit


class _CompilationNotice(event.Listener):  # type: ignore[misc]
    """Explains the one long pause of a new installation. Loading from the cache raises no such event."""

    said = False

    def on_start(self, started: Any) -> None:
        if not self.said and started.data["dispatcher"].py_func.__module__.startswith("hyperfuse_core"):
            self.said = True
            later = (
                "To keep it, set NUMBA_CACHE_DIR to a writable folder."
                if _uncached
                else "Later runs reuse it."
            )
            logging.getLogger("hyperfuse").warning("Compiling the kernel for this machine. %s", later)

    def on_end(self, ended: Any) -> None:
        """Numba requires this method."""


event.register("numba:compile", _CompilationNotice())
