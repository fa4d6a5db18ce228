"""Everything public is documented in full, and the reference says what the docstrings say."""

import inspect
import re
import typing

import pytest

import hyperfuse
from scripts import reference

PUBLIC = {name: getattr(hyperfuse, name) for name in hyperfuse.__all__}
MEMBERS = {
    f"{name}.{key}": member
    for name, thing in PUBLIC.items()
    if inspect.isclass(thing)
    for key, member in reference.members(thing)
}
CALLS = {name: each for name, each in (PUBLIC | MEMBERS).items() if reference.is_call(each)}


def test_the_page_is_current():
    assert reference.PAGE.read_text(encoding="utf-8") == reference.page(), "run `make reference`"


def test_everything_has_a_docstring_and_all_but_properties_an_example():
    assert [name for name, each in MEMBERS.items() if not each.__doc__] == []
    assert [
        name
        for name, each in (PUBLIC | CALLS).items()
        if ">>> " not in reference.sections(inspect.getdoc(each)).get("Examples", "")
    ] == ["ForbiddenError"]  # Neo4j Community cannot raise it


@pytest.mark.parametrize("name", CALLS)
def test_a_call_describes_its_parameters_and_its_result(name):
    sections = reference.sections(inspect.getdoc(CALLS[name]))
    signature = inspect.signature(CALLS[name])
    described = re.findall(r"\w+", " ".join(re.findall(r"^(\S.*?) : ", sections.get("Parameters", ""), re.M)))
    assert set(signature.parameters) - {"self"} <= set(described)
    assert "Returns" in sections or signature.return_annotation in (None, "None")


def ours(annotation):
    """The names of hyperfuse's own classes in a type annotation."""
    if inspect.isclass(annotation) and annotation.__module__.startswith("hyperfuse"):
        yield annotation.__name__
    for inner in typing.get_args(annotation):
        yield from ours(inner)


def test_what_a_public_call_returns_or_raises_is_public():
    named = set()
    for call in CALLS.values():
        named |= set(ours(inspect.signature(call).return_annotation))
        raises = reference.sections(inspect.getdoc(call)).get("Raises", "")
        named |= set(re.findall(r"\w+Error", " ".join(re.findall(r"^(\S.*?) : ", raises, re.M))))
    for thing in PUBLIC.values():
        for field in getattr(thing, "model_fields", {}).values():
            named |= set(ours(field.annotation))
    assert named - set(PUBLIC) - set(__builtins__) == set()
