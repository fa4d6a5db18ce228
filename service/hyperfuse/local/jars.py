"""The pinned jars of a Neo4j version, and the cache that holds them."""

import hashlib
from dataclasses import dataclass
from pathlib import Path

from hyperfuse.local.locks import exclusively
from hyperfuse_core.errors import InputError

PINS = Path(__file__).with_name("pins")


@dataclass(frozen=True)
class Jar:
    path: str  # relative to the root of a Maven repository
    sha256: str

    @property
    def name(self) -> str:
        return self.path.rpartition("/")[2]

    def matches(self, file: Path) -> bool:
        try:
            with file.open("rb") as content:
                return hashlib.file_digest(content, "sha256").hexdigest() == self.sha256
        except FileNotFoundError:
            return False


def pinned(version: str) -> list[Jar]:
    """The jars that make up a version of Neo4j."""
    lists = {file.stem: file for file in PINS.glob("*.sha256")}
    if version not in lists:
        raise InputError(
            f"Neo4j {version} is not pinned. The pinned versions are {', '.join(sorted(lists))}."
        )
    return [Jar(path, sha256) for sha256, path in map(str.split, lists[version].read_text().splitlines())]


def provide(jars: list[Jar], folder: Path, mirror: str | None) -> None:
    """Make `folder` hold these jars, with their pinned sums, and no other. A complete one is only read."""
    if not _strays(jars, folder) and not _lacking(jars, folder):
        return
    from hyperfuse.local.download import download

    folder.mkdir(parents=True, exist_ok=True)
    with exclusively(folder / "lock", "Waiting for another download of Neo4j"):
        for stray in _strays(jars, folder):
            stray.unlink()
        if lacking := _lacking(jars, folder):
            download(lacking, folder, mirror)


def _lacking(jars: list[Jar], folder: Path) -> list[Jar]:
    return [jar for jar in jars if not jar.matches(folder / jar.name)]


def _strays(jars: list[Jar], folder: Path) -> set[Path]:
    """Jars of some earlier list, which a wildcard class path would load too."""
    return set(folder.glob("*.jar")) - {folder / jar.name for jar in jars}
