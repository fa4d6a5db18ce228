"""What an id is, how ids are ordered, and which id is meant by one that a user typed."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from numbers import Integral
from typing import Literal

from hyperfuse_core.errors import InputError, brief

Id = str | int
IdType = Literal["text", "integer"]

_PLAIN_INTEGER = re.compile(r"0|-?[1-9][0-9]{0,18}")
_ELEMENT_ID = re.compile(r"[0-9]+:[0-9a-f-]{36}:[0-9]+")


@dataclass(frozen=True, slots=True)
class NamedId:
    """An id with the name to show beside it, as a node that a query returns has."""

    id: Id
    name: str | None


def id_key(id_: Id) -> tuple[bool, Id]:
    """Return the sort key of an id: integers come first, by value, then text by code point."""
    return isinstance(id_, str), id_


def checked_id(id_: object) -> Id:
    """Return the value as a plain `str` or `int`, or raise `InputError` if it is neither."""
    if isinstance(id_, str):
        return str(id_)
    if isinstance(id_, Integral) and not isinstance(id_, bool):
        return int(id_)
    raise InputError(f"An id must be text or an integer, not {brief(id_)} ({type(id_).__name__}).")


def meanings(given: Id, id_type: IdType | None = None) -> list[Id]:
    """Return the ids that a user may mean, best first: the id as given, then its twin of the other type.

    Text has an integer twin only if it is the plain spelling of an integer that fits in 64 bits.
    `id_type` keeps only the meaning of that type.

    >>> meanings("17"), meanings(17), meanings("017"), meanings("17", "integer")
    (['17', 17], [17, '17'], ['017'], [17])
    """
    ids = [given]
    if not isinstance(given, str):
        ids.append(str(given))
    elif _PLAIN_INTEGER.fullmatch(given) and -(2**63) <= int(given) < 2**63:
        ids.append(int(given))
    return [id_ for id_ in ids if id_type is None or isinstance(id_, str) == (id_type == "text")]


def labelled(id_: Id, name: str | None) -> str:
    """Return an id as it is shown, with its name. An element id that Neo4j generated gives way to the name.

    >>> labelled(17, "Tea"), labelled("4:00000000-0000-4000-8000-000000000000:60", "Ada")
    ('17 (Tea)', 'Ada')
    """
    if name is None or name == str(id_):
        return str(id_)
    return name if _ELEMENT_ID.fullmatch(str(id_)) else f"{id_} ({name})"


def is_list(value: object) -> bool:
    """Return whether the value can be taken as a list. Text cannot."""
    return isinstance(value, Iterable) and not isinstance(value, str | bytes | bytearray)


def id_list(values: Iterable[Id], what: str) -> list[Id]:
    """Return the ids as a list. A lone id is refused, since text would otherwise be read letter by letter.

    >>> id_list("12", "The hyperedges")
    Traceback (most recent call last):
    hyperfuse_core.errors.InputError: The hyperedges must be a list of ids, such as ['12'], not '12'.
    """
    if not is_list(values):
        example = f", such as [{brief(values)}]" if isinstance(values, str | int) else ""
        raise InputError(f"{what} must be a list of ids{example}, not {brief(values)}.")
    ids = list(values)
    return ids if set(map(type, ids)) <= {str, int} else list(map(checked_id, ids))
