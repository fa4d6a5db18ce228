"""The manual's commands give what it says that they give."""

import doctest
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


@pytest.fixture
def shell(store, neo4j, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)
    for name, value in neo4j.env.items():
        monkeypatch.setenv(name, value)

    def run(command):
        done = subprocess.run(command, shell=True, capture_output=True, text=True)
        assert done.returncode == 0, (command, done.stderr)
        return done.stdout.removeprefix("\ufeff")

    return run


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", (ROOT / page).read_text(), re.DOTALL | re.MULTILINE)


def replay(page, shell):
    """Run each `$ command` of the page's console blocks. Returns how many there were."""
    steps = re.findall(
        r"^\$ (.*\n(?:>.*\n)*)((?:(?!\$ ).*\n)*)", "".join(blocks(page, "console")), re.MULTILINE
    )
    for command, shown in steps:
        printed = shell(command.replace("\n>", "\n"))
        assert doctest.OutputChecker().check_output(shown, printed, doctest.ELLIPSIS), (command, printed)
    return len(steps)


def test_the_tutorial(shell):
    assert replay("docs/tutorial.md", shell) > 10


def test_the_readme(shell, store):
    """`make demo` and `serve` run in scripts/check_install.py, from an install of their own."""
    shell("hyperfuse demo")
    assert replay("README.md", shell)
    Path("orders.csv").write_text("order,item\n1,tea\n1,milk\n1,jam\n")
    Path("trips.txt").write_text("tea milk jam\ncoffee milk jam\n")
    store.query("CREATE (:Person {name: 'Ada'})-[:ACTED_IN]->(:Movie {title: 'Dawn'})", write=True)
    assert "tea and coffee fuse" in shell(
        "set -e\n" + blocks("README.md", "sh")[1].split("hyperfuse serve")[0]
    )
    assert Path("classes.xlsx").exists() and store.info("movies").state == "current"


def test_the_python_page(shell):
    failed, attempted = doctest.testfile(str(ROOT / "docs" / "python.md"), module_relative=False)
    assert attempted and not failed


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(), re.MULTILINE)
            assert anchor in [
                re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings
            ]
