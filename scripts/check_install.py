"""Install hyperfuse as a new user would, and use it.

Usage: python scripts/check_install.py [wheel] [git] [oldest]

Each goes into a new virtual environment outside the checkout, with an empty home and no Java on the PATH.
`git` installs the last commit. `oldest` takes the lowest versions allowed, extras included.
"""

import json
import os
import re
import subprocess
import sys
import tempfile
import venv
import zipfile
from pathlib import Path

import httpx

ROOT = Path(__file__).resolve().parents[1]
PACKAGES = {"core": "hyperfuse_core", "cypher": "hyperfuse_cypher", "service": "hyperfuse"}


class Install:
    def __init__(self, folder: Path) -> None:
        venv.create(folder / "venv", with_pip=True)
        self.folder, self.bin = folder, folder / "venv" / "bin"
        (folder / "home").mkdir()
        ours = ("NEO4J_", "HYPERFUSE_HOME", "HYPERFUSE_CACHE", "XDG_", "JAVA_", "NUMBA_", "PYTHON")
        inherited = {name: value for name, value in os.environ.items() if not name.startswith(ours)}
        self.env = inherited | {"HOME": str(folder / "home"), "PATH": str(self.bin)}

    def run(self, program: str, *arguments: str, status: int = 0) -> str:
        done = subprocess.run(
            [self.bin / program, *arguments], cwd=self.folder, env=self.env, capture_output=True, text=True
        )
        assert done.returncode == status and "Traceback" not in done.stderr, (
            arguments,
            done.stdout,
            done.stderr,
        )
        return done.stderr if status else done.stdout


def build_wheel(folder: Path) -> Path:
    subprocess.run(
        [sys.executable, "-m", "build", "--wheel", "--outdir", folder, ROOT], check=True, capture_output=True
    )
    [wheel] = folder.glob("*.whl")
    tracked = subprocess.check_output(["git", "ls-files", *PACKAGES], cwd=ROOT, text=True).split("\n")
    missing = {path.partition("/")[2] for path in tracked if path} - set(zipfile.ZipFile(wheel).namelist())
    assert not missing, f"The wheel lacks {sorted(missing)}"
    return wheel


def install(how: str, target: Install) -> None:
    python = str(target.bin / "python")
    if how == "oldest":
        lowest = "--resolution", "lowest-direct", "--system-certs", "--compile-bytecode"
        wanted = "--requirements", "pyproject.toml", "--all-extras", "."
        subprocess.run(
            [sys.executable, "-m", "uv", "pip", "install", "-q", "--python", python, *lowest, *wanted],
            cwd=ROOT,
            check=True,
        )
    else:
        source = str(build_wheel(target.folder)) if how == "wheel" else f"git+{ROOT.as_uri()}"
        subprocess.run([python, "-m", "pip", "install", "--quiet", source], check=True)


def use(target: Install, with_extras: bool) -> None:
    (target.folder / "fan.txt").write_text("u v w\nu w x\nu x y\n")
    assert '["juice", "lassi"]' in target.run("hyperfuse", "demo")
    target.run("hyperfuse", "load", "fan.txt", "--name", "fan")
    assert (
        target.run("hyperfuse", "query", "MATCH (c:FusionClass {hypergraph: 'fan'}) RETURN count(c)") == "3\n"
    )
    assert json.loads(target.run("hyperfuse", "explain", "fan", "v", "x", "--json"))["fused"]
    for ending in "xlsx", "parquet":
        target.run("hyperfuse", "export", "fan", "-o", f"fan.{ending}")
        assert "4 of 5 vertices fuse" in target.run("hyperfuse", "frame", f"fan.{ending}")
    assert (
        len(
            json.loads(target.run("hyperfuse", "experiment", "--vertices", "9000", "--runs", "1", "--json"))[
                "points"
            ]
        )
        == 8
    )
    drawn = target.run("hyperfuse", "draw", "fan.txt", "-o", "fan.png", status=0 if with_extras else 1)
    assert ("beside its frame" if with_extras else 'pip install ".[plot]"') in drawn

    command = [str(target.bin / "hyperfuse"), "serve", "--port", "0"]
    with subprocess.Popen(command, env=target.env, stderr=subprocess.PIPE, text=True) as service:
        try:
            assert service.stderr is not None
            url = next(found[0] for line in service.stderr if (found := re.search(r"http://[\d.:]+", line)))
            with httpx.Client(base_url=url, trust_env=False, timeout=60) as client:
                page = client.get("/").raise_for_status().text
                for path in [
                    *re.findall(r'(?:src|href)="([^"#]+)"', page),
                    "/docs",
                    "/openapi.json",
                    "/metrics",
                ]:
                    client.get(path).raise_for_status()
                assert "demo-lunch" in client.get("/api/v1/hypergraphs").text
        finally:
            service.terminate()
            _, log = service.communicate()  # Python exits 120 if its last lines meet a closed pipe
    assert service.returncode == 0, log


def main(ways: list[str]) -> None:
    if not ways or not set(ways) <= {"wheel", "git", "oldest"}:
        sys.exit(__doc__)
    for how in ways:
        with tempfile.TemporaryDirectory() as folder:
            target = Install(Path(folder))
            install(how, target)
            try:
                use(target, with_extras=how == "oldest")
            finally:
                target.run("hyperfuse", "db", "stop")
        print(f"{how}: installed, and everything worked")


if __name__ == "__main__":
    main(sys.argv[1:])
