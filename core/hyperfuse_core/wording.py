"""Counts, lists and exact numbers, written for people and for JSON."""

from collections.abc import Sequence

_ENDINGS = {"vertex": "vertices", "class": "classes"}
_MOST_DIGITS = 24


def counted(count: int, noun: str) -> str:
    """Return a count with its noun, in the singular or the plural.

    >>> counted(1, "vertex"), counted(2000, "fusion class"), counted(0, "frame")
    ('1 vertex', '2,000 fusion classes', '0 frames')
    """
    start, space, last = noun.rpartition(" ")
    return f"1 {noun}" if count == 1 else f"{count:,} {start}{space}{_ENDINGS.get(last, last + 's')}"


def listed(items: Sequence[str], most: int) -> str:
    """Join the first `most` items with commas, and say how many more there are."""
    more = f" and {len(items) - most:,} more" if len(items) > most else ""
    return ", ".join(items[:most]) + more


def decimal(number: int) -> str:
    """Return an integer with all its digits. Python's own `str` refuses to write more than 4,300."""
    from flint import fmpz

    return str(number) if number.bit_length() < 1000 else str(fmpz(number))


def abridged(number: int) -> str:
    """Return a short integer in full, and a long one as its first and last digits and its length."""
    text = decimal(number)
    digits = len(text.lstrip("-"))
    return text if digits <= _MOST_DIGITS else f"{text[:6]}…{text[-4:]} ({digits:,} digits)"
