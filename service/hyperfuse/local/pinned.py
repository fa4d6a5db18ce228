"""The lists of jars, with their checksums, that make up the managed Neo4j."""

import hashlib
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from hyperfuse_core.errors import InputError

PINS = Path(__file__).with_name("pins")

Part = Literal["neo4j", "apoc", "browser"]


@dataclass(frozen=True)
class Jar:
    path: str  # relative to the root of a Maven repository
    sha256: str

    @property
    def name(self) -> str:
        return self.path.rpartition("/")[2]

    def matches(self, file: Path) -> bool:
        """Return whether the file exists and has this jar's checksum."""
        try:
            with file.open("rb") as content:
                return hashlib.file_digest(content, "sha256").hexdigest() == self.sha256
        except FileNotFoundError:
            return False


def pinned(part: Part, version: str) -> list[Jar]:
    """Return the jars of the server or of an add-on, for a version of Neo4j. An add-on may have none."""
    versions = sorted(file.stem for file in (PINS / "neo4j").glob("*.sha256"))
    if version not in versions:
        raise InputError(f"Neo4j {version} is not pinned. The pinned versions are {', '.join(versions)}.")
    file = PINS / part / f"{version}.sha256"
    lines = file.read_text().splitlines() if file.exists() else []
    return [Jar(path, sha256) for sha256, path in map(str.split, lines)]
