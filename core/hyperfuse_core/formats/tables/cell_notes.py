"""Notes on cells that may not mean what was read. Each kind is said once for all the columns in use."""

from collections.abc import Sequence

import numpy as np

from hyperfuse_core.errors import brief
from hyperfuse_core.formats.tables.table import Column, Table
from hyperfuse_core.formats.text.spellings import GAP_MARKERS, gap_marker_note
from hyperfuse_core.wording import counted


def note_empty_cells(table: Table, columns: Sequence[Column], consequence: str) -> None:
    """Say how many cells of these columns are empty, and where the first is."""
    count, firsts = 0, []
    for column in columns:
        empty = np.flatnonzero(np.bincount(column.rows, minlength=len(table.numbers)) == 0)
        count += len(empty)
        firsts += [(row, column.at) for row in empty[:1].tolist()]
    if count:
        row, at = min(firsts)
        others = f", in {counted(len(firsts), 'column')}" if len(firsts) > 1 else ""
        table.assume(
            f"The column {table.reference(at)!r} has empty cells, the first at {table.place(row)}"
            f" ({count:,} in all{others}). {consequence}"
        )


def note_odd_ids(table: Table, columns: Sequence[Column]) -> None:
    """Point out ids that often mark a gap, and ids that run over several lines."""
    markers, broken, uses = set(), [], []
    for ids in {id(column.ids): column.ids for column in columns}.values():  # columns may share them
        sharing = [column for column in columns if column.ids is ids]
        if found := [str(id_) for id_ in GAP_MARKERS.intersection(ids)]:
            markers.update(found)
            uses += [each.rows[np.isin(each.codes, list(map(ids.index, found)))] for each in sharing]
        if "\n" in "".join([id_ for id_ in ids if type(id_) is str]):
            broken += [(sharing, code) for code, id_ in enumerate(ids) if "\n" in str(id_)]
    if markers:
        rows = np.concatenate(uses)
        table.assume(gap_marker_note(sorted(markers), len(rows), table.place(rows.min()), table.options))
    for sharing, code in broken[:1]:
        column = next(each for each in sharing if code in each.codes)
        table.assume(
            f"The id {brief(column.ids[code])} at {table.place(column.first_row(code))} runs over several"
            f" lines ({len(broken):,} in all). If it should not, look there for a stray quote."
        )
