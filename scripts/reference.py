"""Write docs/reference.md from the docstrings of the public Python interface."""

import inspect
import re
from collections.abc import Iterator
from functools import cached_property
from pathlib import Path
from typing import Any

import hyperfuse

PAGE = Path(__file__).resolve().parents[1] / "docs" / "reference.md"
OPENING = """# Python reference

Every name in `hyperfuse.__all__`. [Python](python.md) shows how they fit together. `make reference`
writes this page from the docstrings, whose examples run as tests."""
LISTS = {"Parameters", "Attributes", "Raises"}  # sections whose entries read "name : meaning"


def sections(docstring: str) -> dict[str, str]:
    """Split a docstring at its underlined headings. The text before the first has the heading ""."""
    opening, *rest = re.split(r"^(\w+)\n-{3,}\n", docstring, flags=re.MULTILINE)
    return {"": opening, **dict(zip(rest[::2], rest[1::2], strict=True))}


def markdown(docstring: str) -> Iterator[str]:
    for heading, text in sections(docstring).items():
        text = text.strip()
        if heading == "Examples":
            yield f"```pycon\n{text}\n```"
        elif heading in LISTS:
            yield f"{heading}:\n\n" + re.sub(r"^(\S.*?) : ", r"- `\1`: ", text, flags=re.MULTILINE)
        else:
            yield f"{heading}: {text[0].lower()}{text[1:]}" if heading else text


def signature(name: str, function: Any) -> str:
    """Return a call with its defaults. The types are left to the text, which says them more plainly."""
    parameters = inspect.signature(function).parameters.values()
    bare = [each.replace(annotation=each.empty) for each in parameters if each.name != "self"]
    return f"`{name}{inspect.Signature(bare)}`"


def members(kind: type) -> Iterator[tuple[str, Any]]:
    """Yield the public methods and properties that hyperfuse gives a class, in the order of its source."""
    for base in reversed(kind.__mro__):
        if base.__module__.startswith("hyperfuse"):
            for name in vars(base):
                found = getattr(kind, name, None) if not name.startswith("_") else None
                if inspect.isroutine(found) or isinstance(found, property | cached_property):
                    yield name, found


def is_call(thing: Any) -> bool:
    return inspect.isfunction(thing) or inspect.ismethod(thing)


def entry(name: str) -> Iterator[str]:
    thing = getattr(hyperfuse, name)
    yield f"## {name}"
    if is_call(thing):
        yield signature(name, thing)
    elif issubclass(thing, Exception):
        yield "A kind of " + " and of ".join(f"`{base.__name__}`" for base in thing.__bases__) + "."
    yield from markdown(inspect.getdoc(thing) or "")
    if inspect.isclass(thing):
        found = dict(members(thing))
        properties = [
            f"- `{key}`: {' '.join((inspect.getdoc(each) or '').split())}"
            for key, each in found.items()
            if isinstance(each, property | cached_property)
        ]
        if properties:
            yield "Properties:\n\n" + "\n".join(properties)
        for key, method in found.items():
            if is_call(method):
                yield from (f"### {name}.{key}", signature(key, method))
                yield from markdown(inspect.getdoc(method) or "")


def page() -> str:
    def group(name: str) -> str:
        thing = getattr(hyperfuse, name)
        return "Functions" if is_call(thing) else "Errors" if issubclass(thing, Exception) else "Classes"

    groups = {
        title: [name for name in hyperfuse.__all__ if group(name) == title]
        for title in ("Functions", "Classes", "Errors")
    }
    names = [name for each in groups.values() for name in each]
    anchors: dict[str, str] = {}
    for name in names:  # `Frames` comes after `frames`, so its anchor gets a number.
        anchors[name] = name.lower() + ("-1" if name.lower() in anchors.values() else "")
    index = "\n".join(
        f"- {title}: " + ", ".join(f"[{name}](#{anchors[name]})" for name in each)
        for title, each in groups.items()
    )
    return "\n\n".join([OPENING, index, *(part for name in names for part in entry(name))]) + "\n"


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
