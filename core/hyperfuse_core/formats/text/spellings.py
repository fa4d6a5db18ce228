"""Texts that stand for a gap or for a number, and what the options `missing` and `numbers` make of them."""

import re
from collections.abc import Sequence
from decimal import Decimal

from hyperfuse_core.errors import brief
from hyperfuse_core.formats.options import Options
from hyperfuse_core.ids import Id
from hyperfuse_core.messages import option
from hyperfuse_core.wording import listed

NUMBER = re.compile(r"[+-]?(?:[0-9]++\.?[0-9]*+|\.[0-9]++)(?:[eE][+-]?[0-9]{1,3})?")
_DECIMAL_COMMA = re.compile(r"-?[0-9]+,[0-9]{1,2}")  # before three digits, it may separate thousands
YES_AND_NO = (
    ("1", "0"),
    ("true", "false"),
    ("yes", "no"),
    ("y", "n"),
    ("t", "f"),
    ("t", "?"),
    ("x", ""),
    ("✓", ""),
)
GAP_MARKERS = frozenset(
    r"NA N/A n/a <NA> NULL null Null (null) \N NaN nan NaT None - ? #N/A #REF! #VALUE! #DIV/0! #NAME?".split()  # noqa: SIM905
)


def respelled(ids: Sequence[Id | None], options: Options, integers: bool = False) -> Sequence[Id | None]:
    """Return the ids with None for those that are missing, and each number in its plainest spelling.

    With `integers`, a whole number becomes an integer.

    >>> respelled(["017", "17.0", "2.50", "NA"], Options(missing=["NA"], numbers=True))
    ['17', '17', '2.5', None]
    """
    if options.missing:
        gaps = set(options.missing)
        ids = [None if str(id_) in gaps else id_ for id_ in ids]
    if options.numbers:
        ids = [plain_number(id_, integers) if isinstance(id_, str) else id_ for id_ in ids]
    return ids


def plain_number(text: str, integers: bool = False) -> Id:
    """Return a number without padding zeros, a plus sign or an exponent. Other text stays as it is."""
    if _DECIMAL_COMMA.fullmatch(text):
        text = text.replace(",", ".")
    elif not NUMBER.fullmatch(text):
        return text
    digits = format(Decimal(text), "f")
    digits = digits.rstrip("0").rstrip(".") if "." in digits else digits
    digits = "0" if digits == "-0" else digits
    return int(digits) if integers and "." not in digits and len(digits) <= 18 else digits


def gap_marker_note(markers: Sequence[str], count: int, place: str, options: Options) -> str:
    """Return the note for ids that often stand for a gap. They occur `count` times, one at `place`."""
    values = ",".join([*(options.missing or ()), *markers])
    verb = "was read as an id" if len(markers) == 1 else "were read as ids"
    return (
        f"{listed(list(map(brief, markers)), 5)} {verb}, as at {place} ({count:,} in all)."
        f" If that marks a gap, give {option('missing', values)}."
    )
