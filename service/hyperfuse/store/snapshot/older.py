"""What the frames of an older format lack. They are read as they are until the first write migrates them."""

from typing import Any

from hyperfuse.store.db.catalog import Header

_FINGERPRINT_LENGTHS = {1: 64, 2: 48}  # by format. They were made in other ways, and so match nothing.


def absent_properties(header: Header) -> tuple[str, ...]:
    """Return the properties that the Hypergraph node had not yet in its format."""
    return ("rank", "sizes") if header.format_version == 1 else ()


def has_older_fingerprints(frames: dict[str, list[Any]]) -> bool:
    """Whether no recompute has given these frames, and so their classes, today's fingerprints."""
    return any(_length(each) in _FINGERPRINT_LENGTHS.values() for each in frames["fingerprint"])


def fill_in_ranks(frames: dict[str, list[Any]]) -> None:
    """Give the frames of format 1 the rank that follows from their other properties."""
    for at, fingerprint in enumerate(frames["fingerprint"]):
        if frames["rank"][at] is None and _length(fingerprint) == _FINGERPRINT_LENGTHS[1]:
            given = [frames[name][at] for name in ("vertexCount", "signalDimension", "edgeSize")]
            if set(map(type, given)) == {int}:
                frames["rank"][at] = given[0] - given[1] + given[2] - 1


def _length(fingerprint: object) -> int:
    return len(fingerprint) if isinstance(fingerprint, str) else 0
