"""The reading options, and the formats that each applies to."""

from collections.abc import Sequence
from dataclasses import dataclass

from hyperfuse_core.errors import InputError

TABLES = ("csv", "tsv", "xlsx", "parquet")
FORMATS = ("edgelist", *TABLES, "hif", "xgi", "simplices", "hmetis", "obj")

_DELIMITER_NAMES = {"tab": "\t", "comma": ",", "semicolon": ";", "space": " ", "pipe": "|"}


@dataclass(frozen=True, kw_only=True)
class Options:
    columns: str | Sequence[str] | None = None
    edge_column: str | None = None
    vertex_column: str | None = None
    header: bool = True
    sheet: str | int | None = None
    delimiter: str | None = None
    encoding: str | None = None

    @property
    def pick_columns(self) -> bool:
        return (self.columns, self.edge_column, self.vertex_column) != (None, None, None)

    def check(self, format: str) -> None:
        """Refuse an option that would have no effect on this format, or that contradicts another."""
        tables = (*TABLES, "DataFrame")
        uses = {
            "--columns": (self.columns, tables),
            "--edge-column": (self.edge_column, tables),
            "--vertex-column": (self.vertex_column, tables),
            "--no-header": (None if self.header else True, ("csv", "tsv", "xlsx")),
            "--sheet": (self.sheet, ("xlsx",)),
            "--delimiter": (self.delimiter, ("edgelist", "csv", "tsv")),
            "--encoding": (self.encoding, [name for name in FORMATS if name not in ("xlsx", "parquet")]),
        }
        for flag, (value, formats) in uses.items():
            if value is not None and format not in formats:
                others = ", ".join(name for name in formats if name in FORMATS)
                raise InputError(f"{flag} does not apply to the format {format}, only to {others}.")
        if (self.edge_column is None) != (self.vertex_column is None):
            raise InputError("--edge-column and --vertex-column go together: give both.")
        if self.columns is not None and self.edge_column is not None:
            raise InputError(
                "--columns reads a row as a hyperedge, and --edge-column a row as a membership: give one."
            )


def checked_format(name: str, known: Sequence[str] = FORMATS) -> str:
    if name.lower() not in known:
        raise InputError(f"--format must be one of {', '.join(known)}, not {name!r}.")
    return name.lower()


def checked_delimiter(typed: str) -> str:
    """The one character meant by `--delimiter`, which may also name it."""
    delimiter = "\t" if typed == r"\t" else _DELIMITER_NAMES.get(typed.lower(), typed)
    if len(delimiter) != 1 or delimiter in '"\r\n\0':
        raise InputError(
            f"--delimiter must be one character, other than a quote or a line end, or one of"
            f" {', '.join(_DELIMITER_NAMES)}; not {typed!r}."
        )
    return delimiter


def delimiter_name(delimiter: str) -> str:
    return next((name for name, each in _DELIMITER_NAMES.items() if each == delimiter), repr(delimiter))
