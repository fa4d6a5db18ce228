"""The reading options, declared once. Flags, help text and form fields are built from `OPTIONS`.

The commands import this module to start, so it imports nothing heavy.
"""

import csv
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, fields
from typing import Any, Literal, NamedTuple

from hyperfuse_core.errors import InputError, brief
from hyperfuse_core.messages import option

_DELIMITER_NAMES = {"tab": "\t", "comma": ",", "semicolon": ";", "space": " ", "pipe": "|"}


class ReadingOption(NamedTuple):
    """What a command or a form needs to know to offer an option."""

    name: str
    type: type[str] | type[bool]
    default: bool | None
    help: str
    metavar: str = ""
    choices: tuple[str, ...] = ()
    picks: Literal["column", "columns", "sheet"] | None = None  # what a drop-down list should offer


class Layout(NamedTuple):
    """A way in which a table holds a hypergraph: the options that choose it, and those that refine it."""

    title: str
    needs: tuple[str, ...]
    takes: tuple[str, ...]


def _text(metavar: str, help: str, **more: Any) -> Any:
    return field(default=None, metadata={"type": str, "metavar": metavar, "help": help, **more})


def _column(help: str) -> Any:
    return _text("COLUMN", help, picks="column")


def _columns(help: str) -> Any:
    return _text("A,B,C", help, picks="columns")


def _switch(help: str, default: bool = False) -> Any:
    return field(default=default, metadata={"type": bool, "help": help})


@dataclass(frozen=True, kw_only=True)
class Options:
    """The options of one reading, as `checked_options` returns them."""

    format: str | None = _text("FORMAT", "The file's format, where its name and content do not tell.")
    columns: Sequence[str] | None = _columns(
        "A row is a hyperedge of these columns. a=drug,b=drug makes two one kind."
    )
    ignore_columns: Sequence[str] | None = _columns("Read the table as if it did not have these columns.")
    id_column: str | None = _column("The column that holds each row's id, which is not one of its members.")
    edge_column: str | None = _column("A row is a membership, and this column holds its hyperedge.")
    vertex_column: str | None = _column("A row is a membership, and this column holds its vertex.")
    count_column: str | None = _column("The column that says how many times a membership counts.")
    name_column: Sequence[str] | None = _column("The column that holds the name to show beside a vertex.")
    edge_attributes: Sequence[str] | None = _columns("Columns to keep as attributes of the hyperedges.")
    vertex_attributes: Sequence[str] | None = _columns("Columns to keep as attributes of the vertices.")
    members_column: str | None = _column("A row is a hyperedge, and this column holds all its members.")
    member_delimiter: str | None = _text("CHAR", "What separates the members in a cell. Found if not given.")
    edges_in: str | None = _text(
        "rows|columns", "An incidence matrix: which way its hyperedges lie.", choices=("rows", "columns")
    )
    row_ids: bool = _switch("A matrix's first column may hold the rows' ids.", default=True)
    missing: Sequence[str] | None = _text("NA,NULL", "Values that stand for an empty cell.")
    fill_down: bool = _switch("An empty hyperedge cell repeats the one above it.")
    numbers: bool = _switch("Ids that are the same number, like 17, 17.0 and 017, are one id.")
    weight_last: bool = _switch("The last field of each line is a weight.")
    header: bool = _switch("The table's first row names its columns.", default=True)
    header_row: int | None = _text("N", "The row that names the columns, counting from 1.")
    sheet: str | None = _text("NAME", "The workbook's sheet, by name or by number from 1.", picks="sheet")
    delimiter: str | None = _text("CHAR", "One character, or tab, comma, semicolon, space or pipe.")
    encoding: str | None = _text("NAME", "The text's encoding, such as cp1252.")

    def given(self) -> list[str]:
        """Return the names of the options that differ from their defaults."""
        return [name for name, each in OPTIONS.items() if getattr(self, name) != each.default]

    @property
    def layout(self) -> str | None:
        """The key in `LAYOUTS` of the layout that the options choose, if they choose one."""
        given = set(self.given())
        return next((name for name, layout in LAYOUTS.items() if given & set(layout.needs)), None)

    def check_layout(self) -> None:
        """Refuse table options that contradict each other, or that the layout has no use for."""
        given = [name for name in self.given() if name in LAYOUT_OPTIONS and name != "ignore_columns"]
        layout = LAYOUTS[self.layout or "hyperedges"]
        chosen = next((name for name in layout.needs if name in given), None)
        if name := next((name for name in given if name not in layout.needs + layout.takes), None):
            other = next(each for each in LAYOUTS.values() if name in each.needs + each.takes)
            if chosen is None:
                raise InputError(f"{option(name)} needs {' and '.join(map(option, other.needs))}.")
            raise InputError(
                f"{option(chosen)} reads {layout.title}, and {option(name)} is for {other.title}: give one."
            )
        if chosen and not set(layout.needs) <= set(given):
            raise InputError(f"{' and '.join(map(option, layout.needs))} go together: give both.")
        if self.header_row and not self.header:
            raise InputError(f"{option('header_row')} and {option('header', False)} contradict: give one.")

    def columns_set_apart(self) -> list[str]:
        """Return the columns that are to be no members: those of ids, names, attributes, and to ignore."""
        lists = self.ignore_columns, self.name_column, self.edge_attributes, self.vertex_attributes
        return [item for items in (*lists, [self.id_column]) for item in items or () if item]

    def column_names(self) -> Iterator[str]:
        """Yield every column that the options name."""
        for item in (*(self.columns or ()), *self.columns_set_apart()):
            yield item.rpartition("=")[0] or item
        single = self.edge_column, self.vertex_column, self.count_column, self.members_column
        yield from filter(None, single)


OPTIONS = {
    each.name: ReadingOption(each.name, default=each.default, **each.metadata)  # type: ignore[arg-type]
    for each in fields(Options)
}
_DETAILS = "name_column", "edge_attributes", "vertex_attributes"
LAYOUTS = {
    "hyperedges": Layout("a row a hyperedge", ("columns",), ("id_column", *_DETAILS)),
    "memberships": Layout(
        "a row a membership", ("edge_column", "vertex_column"), ("count_column", "fill_down", *_DETAILS)
    ),
    "baskets": Layout(
        "all members in one cell", ("members_column",), ("id_column", "member_delimiter", "edge_attributes")
    ),
    "matrix": Layout("an incidence matrix", ("edges_in",), ("id_column", "row_ids", *_DETAILS)),
}
LAYOUT_OPTIONS = {"ignore_columns", *(name for each in LAYOUTS.values() for name in each.needs + each.takes)}
TABLE_OPTIONS = (*LAYOUT_OPTIONS, "missing", "numbers")
# Those for a table that is read as columns, in no layout: how to open its file, and how to read its cells.
FILE_OPTIONS = "format", "sheet", "delimiter", "encoding", "header", "header_row"
CELL_OPTIONS = "missing", "numbers", "member_delimiter"


def checked_options(given: Mapping[str, Any]) -> Options:
    """Return the options with lists split and delimiters spelled out. Refuses a value of the wrong sort."""
    for name in given.keys() - OPTIONS.keys():
        raise InputError(f"There is no reading option {name!r}. There are: {', '.join(OPTIONS)}.")
    return Options(**{name: _checked(OPTIONS[name], v) for name, v in given.items() if v is not None})


def delimiter_name(delimiter: str) -> str:
    """Return the word for a delimiter, or else the character in quotes."""
    return next((name for name, each in _DELIMITER_NAMES.items() if each == delimiter), repr(delimiter))


def checked_choice(name: str, value: str, choices: Iterable[str]) -> str:
    """Return the value of the option `name` in lower case, if it is one of `choices`."""
    if str(value).lower() not in choices:
        raise InputError(f"{option(name)} must be one of {', '.join(choices)}, not {brief(value)}.")
    return value.lower()


def _checked(declared: ReadingOption, value: Any) -> Any:
    name = declared.name
    if declared.type is bool:
        if value not in (True, False):
            raise InputError(f"{option(name)} must be true or false, not {brief(value)}.")
        return bool(value)
    if declared.picks == "columns" or name in ("missing", "name_column"):
        return _items(declared, value)
    if isinstance(value, bytes | Iterable) and not isinstance(value, str):
        raise InputError(f"{option(name)} must be one value, not {brief(value)}.")
    if name == "header_row":
        if not re.fullmatch(r"\s*0*[1-9][0-9]{0,8}\s*", str(value)):
            raise InputError(f"{option(name)} must be a row's number, from 1, not {brief(value)}.")
        return int(value)
    if name.endswith("delimiter"):
        return _delimiter(name, str(value))
    return checked_choice(name, value, declared.choices) if declared.choices else str(value)


def _items(declared: ReadingOption, value: Any) -> tuple[str, ...]:
    """Return a list's items. Text is split at commas, except within double quotes."""
    if isinstance(value, str):
        pairs_only = declared.name == "name_column" and "=" not in value
        line = " ".join(value.splitlines())[:100_000]
        value = [value] if pairs_only else next(csv.reader([line], skipinitialspace=True))
    elif isinstance(value, bytes | bytearray):
        value = []
    items = tuple(str(item).strip() for item in (value if isinstance(value, Iterable) else [value]))
    if not items or not all(items):
        what = "values, as in NA,NULL" if declared.name == "missing" else "column names, as in a,b,c"
        raise InputError(f"{option(declared.name)} must list {what}.")
    return items


def _delimiter(name: str, typed: str) -> str:
    delimiter = "\t" if typed == r"\t" else _DELIMITER_NAMES.get(typed.lower(), typed)
    if name == "member_delimiter" and delimiter and '"' not in delimiter:
        return delimiter  # within a cell it may be a word, or a line end
    if len(delimiter) != 1 or delimiter in '"\r\n\0':
        raise InputError(
            f"{option(name)} must be one character, other than a quote or a line end, or one of"
            f" {', '.join(_DELIMITER_NAMES)}; not {brief(typed)}."
        )
    return delimiter
