"""Any Python value as one that JSON can hold."""

import math
from collections.abc import Mapping
from typing import Any

from hyperfuse_core.errors import InputError


def jsonable(value: Any) -> Any:
    """Return the value with NaN and infinities as None, bytes as hex, and what else JSON lacks as text.

    >>> jsonable({1: (2, float("nan")), "key": b"\\xff"})
    {'1': [2, None], 'key': 'ff'}
    """
    try:
        return _converted(value)
    except RecursionError:
        raise InputError("A value holds itself, or is nested too deeply to write as JSON.") from None


def _converted(value: Any) -> Any:
    if hasattr(value, "tolist"):  # NumPy's arrays and numbers
        value = value.tolist()
    if value is None or isinstance(value, str | int):
        return value
    if isinstance(value, float):
        return value if math.isfinite(value) else None
    if hasattr(value, "iso_format"):  # Neo4j's times, and its durations, which are tuples too
        return value.iso_format()
    if hasattr(value, "isoformat"):
        return value.isoformat()
    if isinstance(value, Mapping):
        return {str(key): _converted(item) for key, item in value.items()}
    if isinstance(value, set | frozenset):
        value = sorted(value, key=repr)
    if isinstance(value, list | tuple):
        return [_converted(item) for item in value]
    return value.hex() if isinstance(value, bytes | bytearray) else str(value)
