"""The cache of jars: a folder for each part of each version of Neo4j."""

import logging
import os
from dataclasses import dataclass
from pathlib import Path

from hyperfuse.errors import DatabaseError
from hyperfuse.local.locks import exclusively
from hyperfuse.local.pinned import Jar, Part, pinned
from hyperfuse_core.errors import InputError

_log = logging.getLogger("hyperfuse")


@dataclass(frozen=True)
class JarCache:
    root: Path
    version: str
    mirror: str | None

    def folder(self, part: Part) -> Path:
        """Return the folder of a part's jars, after downloading any that are missing or damaged."""
        folder = self.root / f"{part}-{self.version}"
        if os.pathsep in str(folder):
            raise InputError(
                f"Java cannot load from {folder}. Set HYPERFUSE_CACHE to a path with no {os.pathsep!r}."
            )
        if not (jars := pinned(part, self.version)):
            raise InputError(f"hyperfuse has no {part} jars for Neo4j {self.version}.")
        provide(jars, folder, self.mirror)
        return folder

    def apoc_folder(self) -> Path | None:
        """Return the folder of APOC's jars, or None if they cannot be had. The server runs without them."""
        try:
            return self.folder("apoc") if pinned("apoc", self.version) else None
        except (DatabaseError, OSError) as error:
            _log.warning("Neo4j starts without APOC, so changes will be followed by polling. %s", error)
            return None


def provide(jars: list[Jar], folder: Path, mirror: str | None) -> None:
    """Make `folder` hold these jars, with their pinned sums, and no other. A complete one is only read."""
    if not _strays(jars, folder) and not _missing(jars, folder):
        return
    from hyperfuse.local.download import download  # httpx is slow to import, and seldom needed

    folder.mkdir(parents=True, exist_ok=True)
    with exclusively(folder / "lock", "Waiting for another download of Neo4j"):
        for stray in _strays(jars, folder):
            stray.unlink()
        if missing := _missing(jars, folder):
            download(missing, folder, mirror)


def _missing(jars: list[Jar], folder: Path) -> list[Jar]:
    return [jar for jar in jars if not jar.matches(folder / jar.name)]


def _strays(jars: list[Jar], folder: Path) -> set[Path]:
    """Return the folder's jars that are not pinned, which a wildcard class path would load too."""
    return set(folder.glob("*.jar")) - {folder / jar.name for jar in jars}
