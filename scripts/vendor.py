"""Fetch the page's third-party files again: python scripts/vendor.py

It needs npm. The files are committed, so that installing hyperfuse does not.
"""

import shutil
import subprocess
import tarfile
import tempfile
from pathlib import Path

VENDOR = Path(__file__).resolve().parents[1] / "service" / "hyperfuse" / "web" / "static" / "vendor"

# For each package and version, its files and what they are called here.
PACKAGES = {
    ("d3", "7.9.2"): {"dist/d3.min.js": "d3.min.js", "LICENSE": "LICENSE"},
    ("swagger-ui-dist", "5.36.0"): {
        name: name
        for name in (
            "swagger-ui-bundle.js",
            "swagger-ui-bundle.js.LICENSE.txt",
            "swagger-ui.css",
            "LICENSE",
            "NOTICE",
        )
    },
}


def fetch(package: str, version: str, files: dict[str, str]) -> None:
    folder = VENDOR / package
    with tempfile.TemporaryDirectory() as scratch:
        npm = shutil.which("npm") or "npm"
        subprocess.run([npm, "pack", "--silent", f"{package}@{version}"], cwd=scratch, check=True)
        with tarfile.open(Path(scratch, f"{package}-{version}.tgz")) as archive:
            shutil.rmtree(folder, ignore_errors=True)
            folder.mkdir(parents=True)
            for inside, name in files.items():
                packed = archive.extractfile(f"package/{inside}")
                assert packed is not None
                (folder / name).write_bytes(packed.read())


if __name__ == "__main__":
    for (package, version), files in PACKAGES.items():
        fetch(package, version, files)
