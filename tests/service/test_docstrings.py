"""The service's examples, run on the tests' Neo4j. Those of core and cypher need none: pytest runs them."""

import ast
import doctest
import inspect
import pkgutil
from importlib import import_module

import pytest

import hyperfuse
from tests.service.neo4j_server import empty

MODULES = [import_module(found.name) for found in pkgutil.walk_packages(hyperfuse.__path__, "hyperfuse.")]


@pytest.mark.parametrize(
    "module", [each for each in MODULES if ">>> " in inspect.getsource(each)], ids=lambda each: each.__name__
)
def test_examples(module, store, driver, neo4j, monkeypatch, tmp_path):
    """Each docstring starts on an empty database."""
    monkeypatch.chdir(tmp_path)
    for name, value in neo4j.env.items():
        monkeypatch.setenv(name, value)
    runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS)
    for docstring in doctest.DocTestFinder().find(module):
        if docstring.examples:
            empty(driver)
            runner.run(docstring)
    assert runner.tries and not runner.failures


def test_type_checkers_see_the_names_that_exist():
    imports = [
        node for node in ast.walk(ast.parse(inspect.getsource(hyperfuse))) if isinstance(node, ast.ImportFrom)
    ]
    seen = {alias.asname: node.module for node in imports for alias in node.names if alias.asname}
    assert seen == {name: getattr(hyperfuse, name).__module__ for name in hyperfuse.__all__}
