"""Single values on their way into and out of a table's cells."""

import datetime
import math
import re
from collections.abc import Sequence
from contextlib import suppress
from decimal import Decimal
from typing import Any

import numpy as np

from hyperfuse_core.errors import InputError, brief
from hyperfuse_core.formats.text.jsonable import jsonable
from hyperfuse_core.formats.text.spellings import YES_AND_NO, plain_number
from hyperfuse_core.ids import Id
from hyperfuse_core.limits import MAX_MULTIPLICITY

LISTS = (list, tuple, set, frozenset, np.ndarray)
UNSAVED_FORMULA = "\0(a formula with no saved value)"  # no text that is read holds a zero byte

_MARKS = {word: int(word == yes) for yes, no in YES_AND_NO for word in (yes, no)}
# Apostrophes count too, so that a guarded cell is never the same as one that needed no guard.
_FORMULA = re.compile(r"'*(?:[\t\r\n]|\s*[=+\-@])")
_NEGATIVE_NUMBER = re.compile(r"-(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][+-]?[0-9]+)?")
_UNWRITABLE = re.compile(r"^$|^[\s\ufeff]|\s\Z|[\x00-\x08\x0a-\x1f\ufffe\uffff]")


def csv_cell(value: object) -> str:
    """Return a value as text that a spreadsheet will not run: an apostrophe guards what starts a formula.

    >>> [csv_cell(value) for value in ("tea", "=1+1", "@home", -3, "-0.5", None)]
    ['tea', "'=1+1", "'@home", '-3', '-0.5', '']
    """
    text = "" if value is None else str(value)
    return "'" + text if _starts_like_formula(text) else text


def unguarded(text: str) -> str:
    """Return the text that `csv_cell` was given."""
    return text[1:] if text.startswith("'") and _starts_like_formula(text[1:]) else text


def cell_id(value: object) -> Id | None:
    """Return the id in a cell of any type, or None if it is empty.

    >>> [cell_id(value) for value in (" 007 ", "NA", 17.0, 2.5, float("nan"), "")]
    ['007', 'NA', 17, '2.5', None, None]
    """
    if isinstance(value, str):
        if value == UNSAVED_FORMULA:
            raise InputError(
                "a formula with no saved value. Open the workbook in a spreadsheet program, and save it"
            )
        return value.strip() or None
    if value is None:
        return None
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | np.integer):
        return int(value)
    if isinstance(value, float | np.floating | Decimal):
        return _number_id(value)
    if isinstance(value, datetime.datetime):
        return value.isoformat(" ").removesuffix(" 00:00:00")
    if isinstance(value, bytes | bytearray):
        return value.hex() or None
    if isinstance(value, (dict, *LISTS)):
        raise InputError(f"{brief(value)}, which is not an id")
    return str(value)


def trimmed_texts(values: list[Any]) -> list[str] | None:
    """Return what `cell_id` would for each value, only quicker, if all are text that is an id."""
    with suppress(TypeError):
        texts = list(map(str.strip, values))
        return texts if all(texts) and UNSAVED_FORMULA not in texts else None
    return None


def cell_attribute(value: object) -> Any:
    """Return a cell as an attribute, or None if it is empty. It keeps its type, if JSON has that."""
    return cell_id(value) if isinstance(value, str) else jsonable(value)


def cell_count(id_: Id) -> int | None:
    """Return the whole number in a cell, or None if it holds none that a multiplicity could be."""
    number = plain_number(str(id_), integers=True)
    return number if isinstance(number, int) and 0 <= number <= MAX_MULTIPLICITY else None


def cell_entry(id_: Id) -> int | None:
    """Return the multiplicity that a cell of an incidence matrix stands for, if any.

    >>> [cell_entry(text) for text in ("2", "1.0", "TRUE", "no", "x", "0.5")]
    [2, 1, 1, 0, 1, None]
    """
    return _MARKS.get(str(id_).lower(), cell_count(id_))


def id_texts(ids: Sequence[Id], carrier: str) -> list[str]:
    """Return ids as text, for a format that has no types and trims cells. Refuses any that would change."""
    texts = list(map(str, ids))
    if (text := next(filter(_UNWRITABLE.search, texts), None)) is not None:
        raise InputError(f"{carrier} cannot carry the id {brief(text)} unchanged. Write HIF (.json) instead.")
    if len(set(texts)) < len(texts):
        numbers = {str(id_) for id_ in ids if isinstance(id_, int)}
        text = next(id_ for id_ in ids if id_ in numbers)
        raise InputError(f"{carrier} cannot tell the id {text} from {text!r}. Write HIF (.json) instead.")
    return texts


def _starts_like_formula(text: str) -> bool:
    return bool(_FORMULA.match(text)) and not _NEGATIVE_NUMBER.fullmatch(text)


def _number_id(value: float | np.floating[Any] | Decimal) -> Id | None:
    if math.isnan(value):
        return None
    if math.isinf(value) or value != int(value):
        return str(value)
    if math.fabs(value) > 2**53 and not isinstance(value, Decimal):
        raise InputError(f"the number {value}, too large to be exact; store such ids as text")
    return int(value)
