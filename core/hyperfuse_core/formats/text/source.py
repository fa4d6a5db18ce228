"""The bytes of a file, of standard input or of an upload, with compression undone."""

import os
import re
import sys
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

from hyperfuse_core.errors import InputError, refusing
from hyperfuse_core.formats.options import Options
from hyperfuse_core.formats.text.decoding import decode
from hyperfuse_core.formats.text.json_text import parse_json, starts_as_json
from hyperfuse_core.formats.text.unpacking import ENDINGS, unpacked

_HEAD = 2**16


@dataclass
class Source:
    """What a reader is given, and where it records what it had to assume. A table in memory has no data."""

    name: str
    data: bytes = b""
    path: Path | None = None  # only a source that the user named by its path may lead to other files
    options: Options = field(default_factory=Options)
    assumptions: list[str] = field(default_factory=list)

    @cached_property
    def text(self) -> str:
        """The decoded content, each line of which ends in a newline."""
        return decode(self.data, self.options.encoding, self.assume)

    @cached_property
    def head(self) -> str:
        """The start of the text, for recognising a format. It is empty if the content is not text."""
        try:
            return self.text[:_HEAD]
        except InputError:
            return ""

    @cached_property
    def json(self) -> Any:
        """The text as one JSON document."""
        return parse_json(self.text, self.assume)

    @property
    def json_if_any(self) -> Any:
        """The JSON document if the text starts as one, and otherwise None."""
        return self.json if starts_as_json(self.head) == "document" else None

    @property
    def extension(self) -> str:
        """The name's extension in lower case, seen through `.gz` and the like."""
        return Path(re.sub(ENDINGS + "$", "", self.name.lower())).suffix

    @property
    def folder(self) -> Path | None:
        """The path if it names a folder, in which case there is no data."""
        return self.path if self.path and self.path.is_dir() else None

    def assume(self, sentence: str) -> None:
        """Record a note for the user."""
        self.assumptions.append(sentence)


def open_source(location: Any, options: Options | None = None) -> Source:
    """Read and decompress a path, "-" for standard input, or a binary file object."""
    path = None
    with refusing("It cannot be read"):
        if not isinstance(location, str | os.PathLike):
            data = location.read() if hasattr(location, "read") else None
        elif location == "-":
            data = sys.stdin.buffer.read()
        elif (path := Path(location)).exists():
            data = b"" if path.is_dir() else path.read_bytes()
        else:
            raise InputError("There is no such file.")
    if not isinstance(data, bytes):
        raise InputError(
            "Expected a path, '-', a file opened with 'rb', or a pandas, polars or Arrow table, not the"
            f" type {type(location).__name__}. Lists, arrays and matrices go straight to hyperfuse.frames."
        )
    data, name = unpacked(data, name_of(location))
    return Source(name, data, path, options or Options())


def name_of(location: object) -> str:
    """Return what messages call a source."""
    if isinstance(location, str | os.PathLike):
        return "standard input" if location == "-" else os.fspath(location)
    name = getattr(location, "name", None)
    return os.fspath(name) if isinstance(name, str | os.PathLike) and name else "the input"
