"""All formats, as the modules in `files/` declare them: which one a source is in, and the options of each."""

import importlib
import pkgutil
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import Any, TypeVar

from hyperfuse_core.errors import InputError
from hyperfuse_core.formats import files
from hyperfuse_core.formats.options import LAYOUT_OPTIONS, OPTIONS, Options, checked_choice
from hyperfuse_core.formats.refusals import refuse_other_files, refuse_other_text
from hyperfuse_core.formats.tables.table import Table
from hyperfuse_core.formats.text.source import Source
from hyperfuse_core.hypergraph import Hypergraph
from hyperfuse_core.messages import option

Reader = TypeVar("Reader", bound=Callable[[Source], Hypergraph | Table])


@dataclass(frozen=True)
class Format:
    """A format's reader, the options that it takes, and how a file in it is recognised.

    A file is in the format whose `signature` it has; or else in the one that claims its extension;
    or else in one that its text `resembles`. Where files of other formats often carry an extension too, it is
    `loose`, and counts only if the text resembles none of them.
    A loose format is also the last whose `resembles` is tried.
    """

    name: str
    title: str
    read: Callable[[Source], Hypergraph | Table]
    extensions: tuple[str, ...]
    options: tuple[str, ...] = ("encoding",)
    signature: Callable[[Source], object] = lambda source: False
    resembles: Callable[[Source], object] = lambda source: False
    loose: bool = False


_DECLARED: dict[str, Format] = {}


def reads(name: str, title: str, *extensions: str, **fields: Any) -> Callable[[Reader], Reader]:
    """Declare a function as the reader of a format. The arguments are those of `Format`."""

    def declare(reader: Reader) -> Reader:
        _DECLARED[name] = Format(name, title, reader, extensions, **fields)
        return reader

    return declare


@cache
def formats() -> dict[str, Format]:
    """Return every format that can be read, by name."""
    for module in pkgutil.iter_modules(files.__path__):
        importlib.import_module(f"{files.__name__}.{module.name}")
    return dict(sorted(_DECLARED.items()))


def detect_format(source: Source, expect_table: bool = False) -> Format:
    """Return the format that the options name, or else the source's own. Refuses what is no hypergraph."""
    known, options = formats(), source.options
    given = None if options.format is None else known[checked_choice("format", options.format, known)]
    signed = next((each for each in known.values() if each.signature(source)), None)
    if source.folder and (signed is None or given not in (None, signed)):
        raise InputError("This is a folder. Name a file in it.")
    if signed is None and not source.data:
        raise InputError("There is nothing to frame: the file is empty.")
    if signed is None or "encoding" in signed.options:
        refuse_other_files(source)
    named = next((each for each in known.values() if source.extension in each.extensions), None)
    if found := given or signed or (named if named and not named.loose else None):
        return found
    in_order = sorted(known.values(), key=lambda each: each.loose)
    if found := next((each for each in in_order if each.resembles(source)), named):
        return found
    if expect_table or set(options.given()) & {*LAYOUT_OPTIONS, "header_row"}:
        return known["csv"]
    if options.delimiter is None:
        refuse_other_text(source)
    return known["edgelist"]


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
    taking, tables = formats_taking(name), formats_taking("columns")
    if set(tables) <= set(taking):
        taking = ["tables", *(each for each in taking if each not in tables)]
    return OPTIONS[name].help + ("" if name == "encoding" else f" For {', '.join(taking)}.")


def check_options_apply(options: Options, target: str, taken: tuple[str, ...]) -> None:
    """Refuse any option that is not among those `taken` by the target, where it would have no effect."""
    if name := next((name for name in options.given() if name not in taken), None):
        given = option(name, False if OPTIONS[name].default else None)
        raise InputError(f"{given} does not apply to {target}, only to {', '.join(formats_taking(name))}.")
    options.check_layout()
