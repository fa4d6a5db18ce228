"""The bytes of a file, of standard input or of an upload, with gzip undone."""

import gzip
import io
import os
import sys
import zlib
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import IO

from hyperfuse_core import limits
from hyperfuse_core.errors import InputError
from hyperfuse_core.formats.text.decoding import decode
from hyperfuse_core.messages import Message

Location = str | os.PathLike[str] | IO[bytes]

_SMALL = 2**26  # bytes that may be decompressed before their total is known to be within the limit


@dataclass
class Source:
    """What a reader is given, and where it records what it had to assume."""

    name: str
    data: bytes
    path: Path | None = None  # only a source that the user named by its path may lead to other files
    encoding: str | None = None
    assumptions: list[str] = field(default_factory=list)

    @cached_property
    def text(self) -> str:
        return decode(self.data, self.encoding, self.assume)

    def assume(self, sentence: str) -> None:
        self.assumptions.append(Message(sentence))


def open_source(location: Location, encoding: str | None = None) -> Source:
    path = None
    try:
        if location == "-":
            data = sys.stdin.buffer.read()
        elif isinstance(location, str | os.PathLike):
            path = Path(location)
            data = path.read_bytes()
        else:
            data = location.read() if hasattr(location, "read") else None
    except FileNotFoundError as error:
        raise InputError("There is no such file.") from error
    except IsADirectoryError as error:
        raise InputError("This is a folder. Name a file in it.") from error
    except (OSError, ValueError) as error:
        raise InputError(f"It cannot be read: {getattr(error, 'strerror', None) or error}.") from error
    if not isinstance(data, bytes):
        raise InputError(
            f"Expected a path, '-', a DataFrame or a file opened with 'rb', not a {type(location).__name__}."
        )
    return Source(name_of(location), _gunzip(data) if data[:2] == b"\x1f\x8b" else data, path, encoding)


def name_of(location: object) -> str:
    """What messages call a source."""
    if isinstance(location, str | os.PathLike):
        return "standard input" if location == "-" else os.fspath(location)
    name = getattr(location, "name", None)
    return os.fspath(name) if isinstance(name, str | os.PathLike) and name else "the input"


def extension(name: str) -> str:
    """In lower case, and seen through `.gz`.

    >>> extension("Trips.CSV.gz")
    '.csv'
    """
    return Path(name.lower().removesuffix(".gz")).suffix


def check_decompressed_size(size: int) -> None:
    if size > limits.MAX_DECOMPRESSED_BYTES:
        raise InputError(
            f"It decompresses to more than the limit of {limits.MAX_DECOMPRESSED_BYTES:,} bytes."
        )


def _gunzip(packed: bytes) -> bytes:
    try:
        with gzip.GzipFile(fileobj=io.BytesIO(packed)) as stream:
            data = stream.read(_SMALL)
            size = len(data)
            while block := stream.read(2**20):  # only counted, so that a refusal costs no memory
                size += len(block)
                check_decompressed_size(size)
            check_decompressed_size(size)
            if size == len(data):
                return data
            stream.seek(0)
            return stream.read(size)
    except (OSError, EOFError, zlib.error) as error:
        raise InputError(f"The gzip data is damaged or cut short: {error}.") from error
