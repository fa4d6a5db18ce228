"""What a module in `files/` declares, as `FORMATS`, for each format that it reads."""

from collections.abc import Callable
from dataclasses import dataclass

from hyperfuse_core.formats.options import Options
from hyperfuse_core.formats.tables.table import Table
from hyperfuse_core.formats.text.source import Source
from hyperfuse_core.hypergraph import Hypergraph


@dataclass(frozen=True, kw_only=True)
class Format:
    """A format's reader, the options that it takes, and how a file in it is recognised.

    A file is in the format whose `signature` it has; or else in the one that claims its extension;
    or else in one that its text `resembles`. Where files of other formats often carry an extension too, it is
    `loose`, and counts only if the text resembles none of them.
    A loose format is also the last whose `resembles` is tried.
    """

    name: str
    title: str
    read: Callable[[Source, Options], Hypergraph | Table]
    options: tuple[str, ...] = ("encoding",)
    signature: Callable[[Source], object] | None = None
    extensions: tuple[str, ...] = ()
    loose: bool = False
    resembles: Callable[[Source], object] | None = None
