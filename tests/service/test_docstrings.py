"""The service's examples, run on the tests' Neo4j. Those of core and cypher need none: pytest runs them."""

import ast
import doctest
import inspect
import pkgutil
import sys
from importlib import import_module
from pathlib import Path

import pytest

import hyperfuse
from tests.service.neo4j_server import empty

MODULES = [import_module(found.name) for found in pkgutil.walk_packages(hyperfuse.__path__, "hyperfuse.")]
ERRORS = [name for name in hyperfuse.__all__ if name.endswith("Error") and name != "ForbiddenError"]


@pytest.fixture
def run_examples(store, driver, neo4j, monkeypatch, tmp_path):
    """Runs the examples of a module or a class. Each docstring starts on an empty database."""
    monkeypatch.chdir(tmp_path)
    for name, value in neo4j.env.items():
        monkeypatch.setenv(name, value)

    def run(documented):
        runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS)
        for docstring in doctest.DocTestFinder().find(documented):
            if docstring.examples:
                empty(driver)
                runner.run(docstring)
        assert runner.tries and not runner.failures

    return run


@pytest.mark.parametrize(
    "module", [each for each in MODULES if ">>> " in inspect.getsource(each)], ids=lambda each: each.__name__
)
def test_examples(module, run_examples):
    run_examples(module)


@pytest.mark.parametrize("name", ERRORS)
def test_the_example_of_an_error_raises_that_error(name, run_examples, monkeypatch):
    """Neo4j Community cannot raise ForbiddenError, which therefore has no example."""
    handled = []

    def printed(*values):
        handled.append(sys.exception())
        print(*values)

    error = getattr(hyperfuse, name)
    monkeypatch.setattr(inspect.getmodule(error), "print", printed, raising=False)
    run_examples(error)
    assert any(isinstance(each, error) for each in handled), "it should print in an `except` for this error"


def test_type_checkers_see_the_names_that_exist():
    stub = ast.parse(Path(hyperfuse.__file__).with_suffix(".pyi").read_text())
    imports = [node for node in stub.body if isinstance(node, ast.ImportFrom)]
    seen = {alias.asname: node.module for node in imports for alias in node.names}
    assert sorted(seen) == hyperfuse.__all__
    assert all(getattr(hyperfuse, name) is getattr(import_module(home), name) for name, home in seen.items())
