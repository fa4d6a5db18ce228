"""Every example in the manual runs, and gives what the manual says that it gives.

A page's fenced blocks run in order, in one empty folder and on one empty database. A comment on the line
above a block changes that: `<!-- file: NAME -->` saves it as a file, `<!-- not run: WHY -->` skips it,
and `<!-- data: FOLDER -->` first links the files of that folder of the public data.
"""

import doctest
import json
import os
import re
import shlex
import subprocess
import sys
from contextlib import ExitStack
from pathlib import Path

import pytest

from tests.shared import shared

ROOT = Path(__file__).resolve().parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(
    r"^(?:<!-- (file|not run|data): ([^\n]+) -->\n)?```(\w*)\n(.*?)^```", re.DOTALL | re.MULTILINE
)
RUNNABLE = {"sh", "console", "python", "pycon", "cypher", "json"}
SERVICE = "http://127.0.0.1:8000"
PLAIN_COMMAND = re.compile(r"""hyperfuse(?: +(?:[\w./:=,@+-]|'[^']*'|"[^"$`\\]*")+)+(?: +#.*)?""")
LOOSELY = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


def has_examples(page):
    """The reference is left out: its examples are the docstrings', which run as doctests."""
    return page.name != "reference.md" and any(
        each[3] in RUNNABLE for each in BLOCK.finditer(page.read_text())
    )


class Reader:
    """Someone who types a page's examples. Each method runs a block of the language that it is named for."""

    def __init__(self, store, cli, stack):
        self.store, self.cli, self.stack, self.names, self.url = store, cli, stack, {}, None

    def sh(self, text):
        """Commands that use nothing of the shell are called in this process, which is far quicker."""
        lines = text.replace("\\\n", "").splitlines()
        if all(map(PLAIN_COMMAND.fullmatch, lines)):
            ran = [self.cli(*shlex.split(line, comments=True)[1:]) for line in lines]
            assert not any(each.status for each in ran), (text, ran)
            return "".join(each.out for each in ran).replace("\r\n", "\n").removeprefix("\ufeff")
        script = "set -eo pipefail\n" + self.served(text)
        done = subprocess.run(["bash", "-c", script], capture_output=True, text=True, input="", timeout=600)
        assert done.returncode == 0, (text, done.stderr)
        return done.stdout.removeprefix("\ufeff")

    def console(self, text):
        for command, shown in re.findall(r"^\$ (.*\n(?:>.*\n)*)((?:(?!\$ ).*\n)*)", text, re.MULTILINE):
            printed = self.sh(command.replace("\n>", "\n"))
            assert doctest.OutputChecker().check_output(shown, printed, LOOSELY), f"{command}{printed}"

    def python(self, text):
        exec(self.served(text), self.names)

    def pycon(self, text):
        test = doctest.DocTestParser().get_doctest(self.served(text), self.names, "the page", None, 0)
        failed, attempted = doctest.DocTestRunner(optionflags=LOOSELY).run(test, clear_globs=False)
        self.names = test.globs
        assert attempted and not failed

    def cypher(self, text):
        """A statement that takes parameters is planned, and the others are run."""
        for statement in filter(str.strip, re.split(r";\s*$", text, flags=re.MULTILINE)):
            self.store.query(f"EXPLAIN {statement}" if "$" in statement else statement, write=True)

    def json(self, text):
        json.loads(text)

    def served(self, text):
        """Put the address of a service, started when first needed, in place of the default one."""
        if SERVICE in text and not self.url:
            command = ["hyperfuse", "serve", "--port", "0"]
            service = self.stack.enter_context(subprocess.Popen(command, stderr=subprocess.PIPE, text=True))
            self.stack.callback(service.terminate)
            self.url = next(
                found[0] for line in service.stderr if (found := re.search(r"http://[\d.:]+", line))
            )
        return text.replace(SERVICE, self.url or SERVICE)


@pytest.fixture
def reader(store, db_cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)
    with ExitStack() as stack:
        yield Reader(store, db_cli, stack)


def as_case(page):
    drops_indexes = any("--schema" in block[3] for block in BLOCK.findall(page.read_text()))
    return pytest.param(page, id=page.name, marks=[pytest.mark.changes_schema] if drops_indexes else [])


@pytest.mark.parametrize("page", [as_case(page) for page in PAGES if has_examples(page)])
def test_the_examples(page, reader):
    for mark, detail, language, text in BLOCK.findall(page.read_text()):
        for path in shared(f"data/{detail}").iterdir() if mark == "data" else ():
            Path(path.name).symlink_to(path)
        if mark == "file":
            Path(detail).write_text(text)
        elif mark != "not run" and language in RUNNABLE:
            getattr(reader, language)(text)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", BLOCK.sub("", page.read_text())):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(), re.MULTILINE)
            assert anchor.removesuffix("-1") in [
                re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings
            ], anchor


def test_the_readme_leads_to_every_page():
    linked = set(re.findall(r"docs/([\w-]+\.md)", PAGES[0].read_text()))
    assert linked == {page.name for page in PAGES[1:]}
