"""All formats, collected from the modules in `files/`, and the options that each takes."""

import importlib
import pkgutil
from functools import cache

from hyperfuse_core.errors import InputError
from hyperfuse_core.formats import files
from hyperfuse_core.formats.format import Format
from hyperfuse_core.formats.options import OPTIONS, Options
from hyperfuse_core.messages import option


@cache
def formats() -> dict[str, Format]:
    """Return every format that can be read, by name."""
    names = (f"{files.__name__}.{module.name}" for module in pkgutil.iter_modules(files.__path__))
    found = [each for name in names for each in importlib.import_module(name).FORMATS]
    return {each.name: each for each in sorted(found, key=lambda each: each.name)}


def formats_taking(name: str) -> list[str]:
    """Return the names of the formats that an option applies to.

    >>> formats_taking("delimiter")
    ['csv', 'edgelist', 'tsv']
    """
    return [each.name for each in formats().values() if name in (*each.options, "format")]


def option_help(name: str) -> str:
    """Return an option's help text, with the formats that it applies to.

    >>> option_help("weight_last")
    'The last field of each line is a weight. For edgelist.'
    """
    if name == "format":
        return f"{OPTIONS[name].help} One of {', '.join(formats())}."
    taking = formats_taking(name)
    tables = formats_taking("columns")
    if set(tables) <= set(taking):
        taking = ["tables", *(each for each in taking if each not in tables)]
    return OPTIONS[name].help + ("" if name == "encoding" else f" For {', '.join(taking)}.")


def check_options_apply(options: Options, format: str, taken: tuple[str, ...]) -> None:
    """Refuse any option that is not among those `taken` by the format, where it would have no effect."""
    for name in options.given():
        if name not in taken:
            given, taking = option(name, False if OPTIONS[name].default else None), formats_taking(name)
            raise InputError(f"{given} does not apply to the format {format}, only to {', '.join(taking)}.")
    options.check_layout()
