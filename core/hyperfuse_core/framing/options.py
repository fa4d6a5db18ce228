"""The options that say how a hypergraph is framed, and the one check of them. Imports nothing heavy."""

from numbers import Real
from typing import TYPE_CHECKING, Any, Literal, cast, get_args

from hyperfuse_core.errors import InputError, brief
from hyperfuse_core.messages import Message, option

if TYPE_CHECKING:
    from hyperfuse_core.hypergraph import Hypergraph

Sizes = Literal["apart", "together"]

DEFAULT_MIN_SIZE = 3
DEFAULT_SIZES: Sizes = "apart"
TOGETHER = 0  # the edge size of the layer that holds all sizes


def checked_framing(min_size: Any, sizes: Any) -> tuple[int, Sizes]:
    """Return the least edge size and the mode of sizes, with the default for either if it is None.

    >>> checked_framing(None, "together"), checked_framing(4.0, None)
    ((3, 'together'), (4, 'apart'))
    """
    least: Any = DEFAULT_MIN_SIZE if min_size is None else min_size
    if not (isinstance(min_size, Real | None) and 2 <= least < 2**31):
        raise InputError(f"The least edge size to frame must be 2 or more, not {brief(least)}.")
    if least % 1:
        raise InputError(f"The least edge size to frame must be a whole number, not {brief(least)}.")
    if sizes is not None and not (isinstance(sizes, str) and sizes in get_args(Sizes)):
        raise InputError(f"{option('sizes')} must be 'apart' or 'together', not {brief(sizes)}.")
    return int(least), cast(Sizes, sizes or DEFAULT_SIZES)


def check_memory_budget(memory_budget: Any) -> None:
    """Raise `InputError` unless the budget is a number."""
    if not isinstance(memory_budget, Real) or memory_budget != memory_budget:  # NaN would set no limit
        raise InputError(f"{option('memory_budget')} must be a number of bytes, not {brief(memory_budget)}.")


def size_advice(hypergraph: "Hypergraph", min_size: int) -> Message | None:
    """Return a note for the user if most or all of the hyperedges are too small to frame."""
    sizes = hypergraph.offsets[1:] - hypergraph.offsets[:-1]
    pairs = int((sizes == 2).sum())
    if min_size > 2 and 2 * pairs > len(sizes):
        share = f"{pairs:,} of {len(sizes):,} hyperedges"
        return Message(f"{share} are pairs, which are framed only with {option('min_size', 2)}.")
    if not len(sizes):
        return Message("There is nothing to frame: the hypergraph has no hyperedges.")
    if (largest := sizes.max()) < min_size:
        return Message(
            f"There is nothing to frame: the largest hyperedge has size {largest}, below {min_size}."
        )
    return None
