"""Regenerate the pinned jar list of a Neo4j version: python scripts/pin_jars.py 5.26.30

Resolving the dependency tree takes about a minute, which is why users get its result instead. A list has the
format of `sha256sum`, with each path relative to the root of a Maven repository.
"""

import argparse
import tempfile
from pathlib import Path

import jgo
from jgo.env import LockedDependency

PINS = Path(__file__).resolve().parents[1] / "service" / "hyperfuse" / "local" / "pins" / "neo4j"


def repository_path(jar: LockedDependency) -> str:
    name = "-".join(filter(None, [jar.artifactId, jar.version, jar.classifier]))
    return "/".join([*jar.groupId.split("."), jar.artifactId, jar.version, f"{name}.jar"])


def resolve(version: str) -> dict[str, str | None]:
    """The SHA-256 sum of every jar that the server needs, by path."""
    with tempfile.TemporaryDirectory() as scratch:
        lock = jgo.build(f"org.neo4j:neo4j:{version}", cache_dir=Path(scratch)).lockfile
    if lock is None:
        raise SystemExit(f"jgo wrote no lock file for Neo4j {version}.")
    return {repository_path(jar): jar.sha256 for jar in lock.dependencies if jar.packaging != "pom"}


def main() -> None:
    parser = argparse.ArgumentParser(description="Regenerate the pinned jar list of a Neo4j version.")
    parser.add_argument("version")
    version = parser.parse_args().version
    sums = resolve(version)
    if unsummed := [path for path, digest in sums.items() if not digest]:
        raise SystemExit(f"jgo gave no checksum for {', '.join(unsummed)}.")
    target = PINS / f"{version}.sha256"
    target.write_text("".join(f"{sums[path]}  {path}\n" for path in sorted(sums)), newline="\n")
    print(f"Pinned {len(sums)} jars in {target}")


if __name__ == "__main__":
    main()
