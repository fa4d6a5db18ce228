"""Parsing JSON, and checking the type of each value with its path for errors."""

import json
import math
import re
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Any, Literal

from hyperfuse_core import limits
from hyperfuse_core.errors import InputError, brief
from hyperfuse_core.formats.text.decoding import line_at
from hyperfuse_core.ids import Id

_STRING_OR_BRACKET = re.compile(r'"(?:[^"\\]|\\.)*+"?|[\[\]{}]')
_DOCUMENT = re.compile(r'\s*+(?:\{\s*+(?:"[^"]*"\s*:|\})|\[\s*+[\[{])')
_TWO_LINES = re.compile(r"\s*+([\[{].*[\]}])[ \t]*\n\s*+[\[{]")
_SPACE = re.compile(r"\s*")


def starts_as_json(head: str) -> Literal["document", "lines"] | None:
    """Return which sort of JSON a text starts as: one document of arrays or objects, or a value a line."""
    if lines := _TWO_LINES.match(head):
        with suppress(ValueError, RecursionError):
            json.loads(lines[1])
            return "lines"
    return "document" if _DOCUMENT.match(head) else None


def parse_json(text: str, assume: Callable[[str], None]) -> Any:
    """Return the document. NaN and infinities, which Python tools write though JSON has none, become null."""
    with _decoder(text, assume) as decoder:
        return decoder.decode(text)


def parse_json_lines(text: str, assume: Callable[[str], None]) -> tuple[list[Any], list[int]]:
    """Return the values that follow each other in the text, and the line on which each starts."""
    values, lines, line, start, end = [], [], 1, 0, 0
    with _decoder(text, assume) as decoder:
        while (space := _SPACE.match(text, end)) and space.end() < len(text):
            line, start = line + text.count("\n", start, space.end()), space.end()
            value, end = decoder.raw_decode(text, start)
            values.append(value)
            lines.append(line)
    return values, lines


def json_id(value: Any, path: str) -> Id:
    """Return the value at `path` as an id."""
    if type(value) is float and value.is_integer() and abs(value) <= 2**53:
        value = int(value)  # JSON Schema counts 17.0 as an integer
    if type(value) not in (str, int):
        raise wrong(path, "text or an integer", value)
    if fault := limits.id_fault(value):
        raise InputError(f"{path} is {fault}.")
    return value  # type: ignore[no-any-return]


def json_ids(value: Any, path: str) -> list[Id]:
    """Return the ids in the value at `path`, which must be an array of them."""
    return [json_id(item, f"{path}[{at}]") for at, item in enumerate(json_array(value, path))]


def json_object(value: Any, path: str) -> dict[str, Any]:
    """Return the value at `path`, which must be an object."""
    if not isinstance(value, dict):
        raise wrong(path, "an object", value)
    return value


def json_array(value: Any, path: str) -> list[Any]:
    """Return the value at `path`, which must be an array."""
    if not isinstance(value, list):
        raise wrong(path, "an array", value)
    return value


def wrong(path: str, expected: str, value: Any) -> InputError:
    """Return the error for a value that is not what belongs at `path`."""
    found = "an object" if isinstance(value, dict) else "an array" if isinstance(value, list) else None
    return InputError(f"{path} must be {expected}, not {found or json.dumps(value)[:60]}.")


@contextmanager
def _decoder(text: str, assume: Callable[[str], None]) -> Iterator[json.JSONDecoder]:
    """Give a decoder for `text`, and turn its errors into ones that name the line."""
    not_finite = []

    def number(digits: str) -> float | None:
        if math.isfinite(value := float(digits)):
            return value
        not_finite.append(digits)
        return None

    try:
        yield json.JSONDecoder(parse_float=number, parse_constant=number, object_pairs_hook=_object)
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
        longest = max(re.finditer(r"\d+", text), key=lambda match: len(match[0]))
        raise InputError(f"Line {line_at(text, longest.start())} has a number that is too long.") from error
    if not_finite:
        assume(f"{not_finite[0][:20]} is not a JSON number, and was read as null.")


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found = dict(pairs)
    if len(found) < len(pairs):
        [(key, _)] = Counter(key for key, _ in pairs).most_common(1)
        raise InputError(f"An object has the key {brief(key)} twice, so one value would be lost.")
    return found


def _too_deep(text: str) -> int:
    """Return the line on which nesting first passes the limit."""
    depth = 0
    for match in _STRING_OR_BRACKET.finditer(text):
        depth += (match[0] in "[{") - (match[0] in "]}")
        if depth > limits.MAX_JSON_DEPTH:
            return line_at(text, match.start())
    return 1
