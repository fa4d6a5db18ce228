"""The names that the option `name_column` gives to vertices."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from hyperfuse_core.errors import InputError, brief
from hyperfuse_core.formats.tables.table import Column, Table
from hyperfuse_core.messages import option


def name_columns(table: Table) -> dict[int, int | None]:
    """Return each column of names, with the column of ids that it names if the option says which."""
    found: dict[int, int | None] = {}
    for item in table.options.name_column or ():
        names, equals, ids = (part.strip() for part in item.rpartition("="))
        if equals and item not in table.names:
            found[table.find(names)] = table.find(ids)
        else:
            found[table.find(item)] = None
    return found


def vertex_names(table: Table, columns: Sequence[Column]) -> list[dict[int, str]]:
    """Return the names of the vertices in each column, by their codes in it."""
    found: dict[int, dict[int, str]] = {}
    for at, ids_at in name_columns(table).items():
        names = replace(table, options=replace(table.options, numbers=False)).column(at)
        candidates = [(each, *_names(table, each, names)) for each in columns if ids_at in (None, each.at)]
        if len(candidates) > 1:  # it names the column in which each id always has the same name
            candidates = [candidate for candidate in candidates if not candidate[2]]
        if len(candidates) != 1:
            example = f"{table.reference(at)}={table.reference(columns[0].at)}"
            raise InputError(
                f"{option('name_column')} must say which column of vertices {table.reference(at)!r} names,"
                f" as in {example}."
            )
        [(column, found[column.at], conflicts)] = candidates
        if conflicts:
            table.assume(
                f"Some vertices have several names, such as {brief(column.ids[conflicts[0]])}"
                f" ({len(conflicts):,} in all). The first was kept."
            )
    return [found.get(column.at, {}) for column in columns]


def _names(table: Table, column: Column, names: Column) -> tuple[dict[int, str], list[int]]:
    """Return the first name beside each id of a column, and the codes of the ids that have several."""
    beside = table.row_codes(names)[column.rows]
    codes, beside = column.codes[beside >= 0], beside[beside >= 0]
    named, firsts, which = np.unique(codes, return_index=True, return_inverse=True)
    first_names = [str(names.ids[code]) for code in beside[firsts].tolist()]
    conflicts = np.unique(codes[beside != beside[firsts][which]]).tolist()
    return dict(zip(named.tolist(), first_names, strict=True)), conflicts
