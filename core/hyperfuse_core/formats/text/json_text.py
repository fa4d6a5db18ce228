"""JSON text in and out, for the two formats that use it."""

import json
import math
import re
from collections import Counter
from typing import Any

from hyperfuse_core import limits
from hyperfuse_core.errors import InputError, brief
from hyperfuse_core.formats.text.decoding import line_at
from hyperfuse_core.formats.text.source import Source
from hyperfuse_core.hypergraph import Id

_STRING_OR_BRACKET = re.compile(r'"(?:[^"\\]|\\.)*+"?|[\[\]{}]')


def parse_json(source: Source) -> Any:
    """The document. NaN and infinities, which Python tools write though JSON has none, become null."""
    not_finite = []

    def number(text: str) -> float | None:
        if math.isfinite(value := float(text)):
            return value
        not_finite.append(text)
        return None

    text = source.text
    try:
        document = json.loads(text, parse_float=number, parse_constant=number, object_pairs_hook=_object)
    except json.JSONDecodeError as error:
        cut = " The file seems cut short." if error.pos >= len(text.rstrip()) else ""
        line = min(error.lineno, text.count("\n"))
        reason = error.msg.removesuffix(" at").removesuffix(" starting")
        raise InputError(f"Line {line}, column {error.colno} is not JSON: {reason}.{cut}") from error
    except RecursionError:
        raise InputError(
            f"Line {_too_deep(text)} is nested deeper than the limit of {limits.MAX_JSON_DEPTH} levels."
        ) from None
    except InputError:
        raise
    except ValueError as error:  # Python's own limit on the digits of an integer
        digits = max(re.finditer(r"\d+", text), key=lambda match: len(match[0]))
        raise InputError(f"Line {line_at(text, digits.start())} has a number that is too long.") from error
    if not_finite:
        source.assume(f"{not_finite[0][:20]} is not a JSON number, and was read as null.")
    return document


def json_id(value: Any, path: str) -> Id:
    if type(value) is float and value.is_integer() and abs(value) <= 2**53:
        value = int(value)  # JSON Schema counts 17.0 as an integer
    if type(value) not in (str, int):
        raise wrong(path, "text or an integer", value)
    if fault := limits.id_fault(value):
        raise InputError(f"{path} is {fault}.")
    return value  # type: ignore[no-any-return]


def json_object(value: Any, path: str) -> dict[str, Any]:
    if not isinstance(value, dict):
        raise wrong(path, "an object", value)
    return value


def json_array(value: Any, path: str) -> list[Any]:
    if not isinstance(value, list):
        raise wrong(path, "an array", value)
    return value


def wrong(path: str, expected: str, value: Any) -> InputError:
    found = "an object" if isinstance(value, dict) else "an array" if isinstance(value, list) else None
    return InputError(f"{path} must be {expected}, not {found or json.dumps(value)[:60]}.")


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found = dict(pairs)
    if len(found) < len(pairs):
        [(key, _)] = Counter(key for key, _ in pairs).most_common(1)
        raise InputError(f"An object has the key {brief(key)} twice, so one value would be lost.")
    return found


def _too_deep(text: str) -> int:
    """The line on which nesting first passes the limit."""
    depth = 0
    for match in _STRING_OR_BRACKET.finditer(text):
        depth += (match[0] in "[{") - (match[0] in "]}")
        if depth > limits.MAX_JSON_DEPTH:
            return line_at(text, match.start())
    return 1
