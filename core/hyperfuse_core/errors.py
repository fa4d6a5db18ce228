"""The errors that users are meant to read. Each message names the cause and the place."""

import importlib
from collections.abc import Iterator
from contextlib import contextmanager
from types import ModuleType

from hyperfuse_core.messages import Message


class HyperfuseError(Exception):
    """Base of every error that hyperfuse raises on purpose.

    Examples
    --------
    >>> import hyperfuse
    >>> try:
    ...     hyperfuse.Hypergraph.from_edges([("a", "b", 1.5)])
    ... except hyperfuse.HyperfuseError as error:
    ...     print(error)
    An id must be text or an integer, not 1.5 (float).
    """

    def __str__(self) -> str:
        return str(message_of(self))


class InputError(HyperfuseError, ValueError):
    """A file, an argument or a name is at fault. Nothing was changed.

    Examples
    --------
    >>> import hyperfuse
    >>> try:
    ...     hyperfuse.frames([("a", "b", "c")], min_size=1)
    ... except hyperfuse.InputError as error:
    ...     print(error)
    The least edge size to frame must be 2 or more, not 1.
    """


class TooLargeError(HyperfuseError):
    """The work would pass a stated budget, and was refused before it began.

    Examples
    --------
    >>> import hyperfuse
    >>> hard = hyperfuse.random_hypergraph(2000, 2.75, seed=1)
    >>> refused = next(frame for frame in hyperfuse.frames(hard, memory_budget=1000) if frame.error)
    >>> try:
    ...     refused.classes
    ... except hyperfuse.TooLargeError:
    ...     print("raise the budget")
    raise the budget
    """


def message_of(error: BaseException) -> Message:
    """Return an error's text, with the options that it names still to be spelled."""
    if len(error.args) == 1 and isinstance(error.args[0], str):
        return Message(error.args[0])
    return Message(BaseException.__str__(error))


@contextmanager
def refusing(fault: str) -> Iterator[None]:
    """Turn any error of a library that parses users' data into an `InputError`, which starts with `fault`."""
    try:
        yield
    except InputError:
        raise
    except Exception as error:
        reason = str(getattr(error, "strerror", None) or error)[:200].rstrip(". \n")
        raise InputError(f"{fault}: {reason}.") from error


@contextmanager
def placed(place: str) -> Iterator[None]:
    """Start the message of any `InputError` with where it arose."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {message_of(error).marked}") from None


def brief(value: object) -> str:
    """Return a value's `repr` for a message, cut to at most 60 characters."""
    text = repr(value)
    return text if len(text) <= 60 else f"{text[:50]}...{text[-1]}"


def require(module: str, extra: str) -> ModuleType:
    """Import an optional dependency, or name the command that installs it."""
    try:
        return importlib.import_module(module)
    except ImportError as error:
        raise HyperfuseError(
            f'This needs the {extra} extra. In your clone of hyperfuse, run: pip install ".[{extra}]"'
        ) from error
