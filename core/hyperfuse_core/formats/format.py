"""What a module in `files/` declares, as `FORMATS`, for each format that it reads."""

from collections.abc import Callable
from dataclasses import dataclass

from hyperfuse_core.formats.options import Options
from hyperfuse_core.formats.tables.table import Table
from hyperfuse_core.formats.text.source import Source
from hyperfuse_core.hypergraph import Hypergraph

Test = Callable[[Source], object]


@dataclass(frozen=True, kw_only=True)
class Format:
    """A format's reader, the options that it takes, and how a file in it is recognised.

    A file belongs to the format whose `signature` it has. Failing that, it belongs to one that claims its
    extension, and failing that, to one that it `resembles`. Where several formats claim an extension,
    `resembles` chooses among them, and the `fallback` one takes what is left.
    """

    name: str
    title: str
    read: Callable[[Source, Options], Hypergraph | Table]
    options: tuple[str, ...] = ("encoding",)
    signature: Test | None = None
    extensions: tuple[str, ...] = ()
    resembles: Test | None = None
    fallback: bool = False
