"""The one gate from bytes to text: encodings, byte-order marks and line ends."""

import codecs
import re
from collections.abc import Callable
from contextlib import suppress

from hyperfuse_core.errors import InputError
from hyperfuse_core.messages import option

_MARKS = {  # UTF-32's first, as one of them starts like UTF-16's
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
    codecs.BOM_UTF8: "utf-8",
}
_OPTION = option("encoding")
_SAMPLE = 2**16
_CONTROL = re.compile(r"[\x01-\x08\x0e-\x19]")  # a guessed encoding that yields these has met no text


def decode(data: bytes, encoding: str | None, assume: Callable[[str], None]) -> str:
    r"""Return the text, with every line ended by "\n". A guessed encoding is reported to `assume`.

    >>> decode("thé\r\nlait".encode("utf-16"), None, print)
    'thé\nlait\n'
    """
    marked = next((name for mark, name in _MARKS.items() if data.startswith(mark)), None)
    if encoding is None and marked is None:
        text = _decode_unmarked(data, assume)
    else:
        text = _decode_as(data, encoding or str(marked))
        if encoding and marked and text.removeprefix("\ufeff") != data.decode(marked, "replace")[1:]:
            raise InputError(f"It starts with the byte-order mark of {marked}, not of {_OPTION} {encoding}.")
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    if "\0" in text:
        line = line_at(text, text.index("\0"))
        raise InputError(f"Line {line} holds a zero byte: this is not text, or it needs {_OPTION}.")
    # Joined files leave a mark at the start of each part, and DOS ended files with Ctrl-Z.
    text = text.removeprefix("\ufeff").replace("\n\ufeff", "\n").removesuffix("\x1a")
    return text if text.endswith("\n") else text + "\n"


def line_at(text: str, position: int) -> int:
    """Return the number of the line that holds a position of the text."""
    return text.count("\n", 0, position) + 1


def _decode_as(data: bytes, encoding: str) -> str:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        fault = f"the file is damaged, cut short or in another {_OPTION}"
        raise InputError(f"Line {line} is not valid {encoding}: {fault}.") from error
    except (LookupError, ValueError) as error:
        raise InputError(f"{_OPTION} {encoding!r} is not a text encoding. Try utf-8 or cp1252.") from error


def _decode_unmarked(data: bytes, assume: Callable[[str], None]) -> str:
    encoding = _wide_encoding(data[:_SAMPLE])
    if encoding is None:
        with suppress(UnicodeDecodeError):
            return data.decode()
        if _is_damaged_utf8(data):
            return _decode_as(data, "utf-8")
        encoding = _legacy_encoding(data)
    text = _decode_as(data, encoding)
    if control := _CONTROL.search(text):
        raise InputError(f"Line {line_at(text, control.start())} holds binary data: this is not text.")
    assume(f"The text is not UTF-8, and was read as {encoding}. If ids look wrong, give {_OPTION}.")
    return text


def _wide_encoding(sample: bytes) -> str | None:
    """Return which UTF-16 this is, if any: its zero bytes are nearly all on one side of their pairs."""
    even, odd = sample[::2].count(0), sample[1::2].count(0)
    if max(even, odd) <= 4 * min(even, odd) or max(even, odd) < len(sample) / 20:
        return None
    return "utf-16-le" if odd > even else "utf-16-be"


def _is_damaged_utf8(data: bytes) -> bool:
    """Return whether valid sequences are as many as faults, which is rare in the text of a code page."""
    valid = data.decode(errors="ignore")
    faults = len(data) - len(valid.encode())
    return len(valid) - len(valid.encode("ascii", "ignore")) >= faults


def _legacy_encoding(data: bytes) -> str:
    """Guess the code page: cp1252 if accents stand alone among ASCII letters, or else by statistics."""
    start = max(data.find(data.translate(None, bytes(range(128)))[:1]) - 100, 0)
    runs = re.findall(rb"[\x80-\xff]+", data[start : start + _SAMPLE])
    if sum(map(len, runs)) <= 1.5 * len(runs):
        with suppress(UnicodeDecodeError):
            data.decode("cp1252")
            return "cp1252"
    from charset_normalizer import from_bytes

    best = from_bytes(data).best()
    if best is None:
        raise InputError(f"This is not text in any encoding that can be recognised. Give {_OPTION}.")
    return best.encoding
