"""Undoing compression: gzip, bzip2, xz, Zstandard, and a zip archive of one data file."""

import bz2
import gzip
import io
import lzma
import re
import tarfile
import zipfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import PurePosixPath
from typing import Any

from hyperfuse_core import limits
from hyperfuse_core.errors import InputError, brief, refusing
from hyperfuse_core.formats.text.table_logs import log_among, refuse_logged_table
from hyperfuse_core.wording import listed

ENDINGS = r"(?:\.(?:gz|gzip|bz2|xz|zst|zstd|zip))*"  # that compression adds to a file's name

_SMALL = 2**26  # bytes that may be decompressed before their total is known to be within the limit
_MOST_LAYERS = 3
_ZIP = b"PK\x03\x04", b"PK\x05\x06"
_OFFICE_PARTS = {"[Content_Types].xml", "xl/workbook.xml", "META-INF/manifest.xml", "mimetype"}
_CLUTTER = re.compile(r"(?:^|/)(?:\.[^./]|__MACOSX/|Thumbs\.db$|desktop\.ini$)|/$")
_PAPERWORK = re.compile(r"readme|licen[cs]e|copying|citation|notice", re.IGNORECASE)


def _open_zstd(packed: io.BytesIO) -> Any:
    import pyarrow

    return pyarrow.CompressedInputStream(pyarrow.BufferReader(packed.getvalue()), "zstd")


_STREAMS: dict[str, tuple[bytes, Callable[[io.BytesIO], Any]]] = {
    "gzip": (rb"\x1f\x8b", gzip.open),
    "bzip2": (rb"BZh[1-9](?:1AY&SY|\x17rE8P\x90)", bz2.open),
    "xz": (rb"\xfd7zXZ\x00", lzma.open),
    "Zstandard": (rb"\x28\xb5\x2f\xfd|[\x50-\x5f]\x2a\x4d\x18", _open_zstd),
}


def unpacked(data: bytes, name: str) -> tuple[bytes, str]:
    """Return a file's content and name with all compression undone. A workbook stays as it is."""
    for _ in range(_MOST_LAYERS + 1):
        kind = next((kind for kind, (start, _) in _STREAMS.items() if re.match(start, data)), None)
        if kind:
            data = _decompressed(data, kind)
        elif data.startswith(_ZIP) and not _OFFICE_PARTS.intersection(zip_names(data)):
            data, name = _only_file(data)
        elif re.match(rb"(?s).{257}ustar[\0 ]", data):
            with refusing("The tar data is damaged"), tarfile.open(fileobj=io.BytesIO(data)) as archive:
                refuse_logged_table(log_among(archive.getnames()))
            raise InputError("This is a tar archive. Unpack it, and name a file in it.")
        else:
            return data, name
    raise InputError(f"It is compressed more than {_MOST_LAYERS} times over. Unpack it first.")


def zip_names(data: bytes) -> list[str]:
    """Return the names in a zip archive, or none if the data is not one."""
    if not data.startswith(_ZIP):
        return []
    with _opened_zip(data) as archive:
        return archive.namelist()


def zip_parts(data: bytes) -> dict[str, bytes]:
    """Return the content of each file in a zip archive, if all together are within the limit."""
    with _opened_zip(data) as archive:
        check_decompressed_size(sum(part.file_size for part in archive.infolist()))
        return {part.filename: _part(archive, part) for part in archive.infolist()}


def check_decompressed_size(size: int) -> None:
    """Refuse data that is larger than the limit once decompressed."""
    if size > limits.MAX_DECOMPRESSED_BYTES:
        most = limits.MAX_DECOMPRESSED_BYTES
        raise InputError(f"It decompresses to more than the limit of {most:,} bytes.")


def _decompressed(packed: bytes, kind: str) -> bytes:
    opener = _STREAMS[kind][1]
    kept, size = [], 0
    with refusing(f"The {kind} data is damaged or cut short"):
        with opener(io.BytesIO(packed)) as stream:
            while block := stream.read(2**20):
                check_decompressed_size(size := size + len(block))
                if size <= _SMALL:  # the rest is only counted, so that a refusal costs little memory
                    kept.append(block)
        if size > _SMALL:
            with opener(io.BytesIO(packed)) as stream:
                kept = [stream.read(size)]
    return b"".join(kept)


def _only_file(data: bytes) -> tuple[bytes, str]:
    """Return the content and name of an archive's one file, not counting a README or a system's own."""
    with _opened_zip(data) as archive:
        refuse_logged_table(log_among(archive.namelist()))
        parts = [part for part in archive.infolist() if not _CLUTTER.search(part.filename)]
        parts = [part for part in parts if not _PAPERWORK.match(PurePosixPath(part.filename).name)] or parts
        if len(parts) != 1:
            names = listed([brief(part.filename) for part in parts], 5) or "nothing"
            raise InputError(f"A zip archive must hold one data file, and this holds {names}. Unpack it.")
        check_decompressed_size(parts[0].file_size)
        return _part(archive, parts[0]), parts[0].filename


@contextmanager
def _opened_zip(data: bytes) -> Iterator[zipfile.ZipFile]:
    with refusing("The zip data is damaged or cut short"), zipfile.ZipFile(io.BytesIO(data)) as archive:
        yield archive


def _part(archive: zipfile.ZipFile, part: zipfile.ZipInfo) -> bytes:
    if part.flag_bits & 1:
        raise InputError("The zip archive is protected by a password. Unpack it first.")
    with archive.open(part) as stream:
        # In small steps, because zipfile expands all that it has read before it applies the declared size.
        return b"".join(iter(lambda: stream.read(2**12), b""))
