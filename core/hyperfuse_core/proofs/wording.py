"""Counts, lists and exact numbers, written for people and for JSON."""

from collections.abc import Sequence

from flint import fmpz

_PLURALS = {"vertex": "vertices", "class": "classes"}
_MOST_DIGITS = 24


def counted(count: int, noun: str) -> str:
    return f"1 {noun}" if count == 1 else f"{count:,} {_PLURALS.get(noun, noun + 's')}"


def listed(items: Sequence[str], most: int) -> str:
    """The first `most` items, and how many more there are."""
    more = f" and {len(items) - most:,} more" if len(items) > most else ""
    return ", ".join(items[:most]) + more


def decimal(number: int) -> str:
    """Every digit. Python's own `str` refuses to write more than 4,300."""
    return str(number) if number.bit_length() < 1000 else str(fmpz(number))


def brief(number: int) -> str:
    """Every digit of a short number; the ends and the length of a long one."""
    text = decimal(number)
    digits = len(text.lstrip("-"))
    return text if digits <= _MOST_DIGITS else f"{text[:6]}…{text[-4:]} ({digits:,} digits)"
