"""Signs that a table is in another layout than the one read. At most one note says which options to give."""

import re
from collections.abc import Sequence

import numpy as np

from hyperfuse_core.errors import InputError, brief
from hyperfuse_core.formats.tables.cells import cell_count
from hyperfuse_core.formats.tables.table import Column, Table, folded
from hyperfuse_core.formats.text.member_lists import MemberLists
from hyperfuse_core.formats.text.spellings import GAP_MARKERS, NUMBER, YES_AND_NO
from hyperfuse_core.messages import option

_ID_NAME = re.compile(
    r"(?i:(?:^|[\W_])(?:t?id|no|nr|num|number|key|index|idx|uuid)\.?$)|[a-z](?:Id|ID|No)$|^#$"
    r"|(?i:^(?:order|transaction|basket|invoice|receipt|row|(?:hyper)?edge)(?:id)?$)"
)
_COUNT_NAME = re.compile(
    r".*(?:quantity|qty|multiplicity)|(?:item)?count|n|cnt|amount|times|units|freq(?:uency)?"
)
_REMARKS_NAME = re.compile(r"remarks?|notes|comments?|description")
_EITHER_WAY = f"{option('edges_in', 'rows')} if a row is a hyperedge, or {option('edges_in', 'columns')}"
_SAMPLE = 200


def is_id_name(name: str) -> bool:
    """Return whether a column's name suggests that it holds the rows' ids."""
    return bool(_ID_NAME.search(name))


def advise_on_layout(table: Table, columns: Sequence[Column]) -> None:
    """Advise on a table that was read with all its columns as members. Refuses a one-hot table."""
    if not columns:
        return
    columns = sorted(columns, key=lambda each: each.at not in table.index)  # pandas stores its index last
    if _is_one_hot(table, columns):
        raise InputError(
            f"The cells say only yes or no, so this looks like an incidence matrix. Give {_EITHER_WAY}."
            f" To read the cells as vertices, pick {option('columns')}."
        )
    signs_of_ids = [_memberships, _id_column] if table.options.id_column is None else []
    signs = [_count_matrix, _baskets, _one_column, *signs_of_ids, _other_values]
    if note := next(filter(None, (sign(table, columns) for sign in signs)), None):
        table.assume(note)


def advise_on_memberships(table: Table, edges: Column, vertices: Column) -> None:
    """Advise on a table that was read a row a membership: it may hold baskets, or counts."""
    if _lists_members(vertices, alone=False):
        table.assume(_basket_note(table, vertices, edges))
    elif table.options.count_column is None and (counts := _count_column(table)):
        name = table.reference(counts.at)
        table.used.add(counts.at)
        table.assume(
            f"Each membership counts once, whatever the column {name!r} says."
            f" To count it that many times, give {option('count_column', name)}."
        )


def _is_one_hot(table: Table, columns: Sequence[Column]) -> bool:
    body = columns[1:] if len(columns[0].ids) > 2 or len(columns) > 3 else columns
    if len(body) < 2 or len(table.numbers) < 2 or any(len(each.ids) > 4 for each in body):
        return False
    ids = {id_ for each in body for id_ in each.ids} - GAP_MARKERS
    words = {str(id_).lower().removesuffix(".0") for id_ in ids}
    gaps = any(len(each.rows) < len(table.numbers) or GAP_MARKERS.intersection(each.ids) for each in body)
    return any(words == {yes, no} or (gaps and words == {yes}) for yes, no in YES_AND_NO)


def _count_matrix(table: Table, columns: Sequence[Column]) -> str | None:
    body = columns[1:]
    if len(body) < 2 or any(cell_count(id_) is None for each in body for id_ in each.ids[:_SAMPLE]):
        return None
    zero_codes = [
        [code for code, id_ in enumerate(each.ids[:_SAMPLE]) if not cell_count(id_)] for each in body
    ]
    zeros = sum(np.isin(each.codes, codes).sum() for each, codes in zip(body, zero_codes, strict=True))
    if 5 * zeros < 2 * len(body) * len(table.numbers) or not all(zero_codes[:-1]):
        return None
    return f"Each number was read as a vertex, and many are 0. For an incidence matrix, give {_EITHER_WAY}."


def _baskets(table: Table, columns: Sequence[Column]) -> str | None:
    for column in columns:
        holds_lists = len(columns) > 1 and len(column.rows) > len(table.numbers)
        if holds_lists or _lists_members(column, alone=len(columns) <= 2):
            return _basket_note(table, column, None if column is columns[0] else columns[0])
    return None


def _basket_note(table: Table, members: Column, ids: Column | None) -> str:
    name = table.reference(members.at)
    advice = option("members_column", name)
    if ids and table.is_key(ids):
        advice += f" and {option('id_column', table.reference(ids.at))}"
    if len(members.rows) > len(table.numbers):
        return f"The other columns were read as members too, beside those in {name!r}. If not, give {advice}."
    example = brief(max(members.ids[:3], key=lambda id_: len(str(id_))))
    return (
        f"Each cell of {name!r}, such as {example}, was read as one vertex."
        f" If it lists several, give {advice}."
    )


def _lists_members(column: Column, alone: bool) -> bool:
    """Return whether a column's cells look like lists: in brackets, or of pieces that recur.

    Less is needed if the column is `alone`, or beside only one other, as there is then little else to frame.
    """
    texts = [id_ for id_ in column.ids[:_SAMPLE] if isinstance(id_, str)]
    if not texts:
        return False
    written = MemberLists(texts)
    delimiter, lists = written.delimiters[0], list(map(written.split, texts))
    pieces, longest = [piece for each in lists for piece in each], max(map(len, lists))
    if written.bracketed:
        return longest > 1
    if 2 * sum(len(each) > 1 for each in lists) < len(lists):
        return False
    if delimiter == " ":
        return alone and longest > 2 and len(set(pieces)) < 0.6 * len(pieces)
    signs = len(set(pieces)) < len(pieces), longest > 2 or delimiter in ";|"
    return any(signs) if alone else all(signs)


def _one_column(table: Table, columns: Sequence[Column]) -> str | None:
    if len(columns) > 1 or len(columns[0].rows) > len(table.numbers):
        return None
    return (
        f"There is one column, so nothing to frame."
        f" Try {option('delimiter')}, or {option('format', 'edgelist')}."
    )


def _memberships(table: Table, columns: Sequence[Column]) -> str | None:
    if len(columns) < 2:
        return None
    edges, vertices, *others = columns
    grouped = len(edges.ids) == len(edges.rows) <= len(vertices.rows) / 1.5 and edges.rows[0] == 0
    if others and not grouped:
        repeats = len(edges.ids) <= len(edges.codes) / 1.5
        in_runs = np.count_nonzero(np.diff(edges.codes)) + 1 == len(edges.ids)
        counted = any(_COUNT_NAME.fullmatch(folded(table.names[each.at])) for each in others)
        if not (repeats and (counted or (in_runs and _all_distinct(edges, vertices)))):
            return None
    advice = [
        option("edge_column", table.reference(edges.at)),
        option("vertex_column", table.reference(vertices.at)),
    ]
    advice += [option("fill_down", True)] * bool(grouped)
    return f"Each row was read as a hyperedge. If a row is a membership, give {' '.join(advice)}."


def _id_column(table: Table, columns: Sequence[Column]) -> str | None:
    for column in filter(table.is_key, columns if len(table.numbers) > 1 else ()):
        named = is_id_name(table.names[column.at]) or column.at in table.index
        if named or (column is columns[0] and _stands_apart(column, columns[1:])):
            name = table.reference(column.at)
            return (
                f"The column {name!r} has another value in each row, and each was read as a vertex."
                f" If it is the hyperedge's id, give {option('id_column', name)}."
            )
    return None


def _stands_apart(column: Column, others: Sequence[Column]) -> bool:
    """Return whether a column of distinct values counts the rows, or shares none with columns that repeat."""
    numbers = [re.sub(r"\D", "", str(id_))[-18:] for id_ in column.ids[:_SAMPLE]]
    if len(numbers) < 4:
        return False
    counting = all(numbers) and set(np.diff(list(map(int, numbers))).tolist()) == {1}
    repeating = all(len(each.ids) < len(each.rows) for each in others[:2])
    ids = set(column.ids)
    return (counting or repeating) and all(ids.isdisjoint(each.ids) for each in others)


def _other_values(table: Table, columns: Sequence[Column]) -> str | None:
    for column in columns:
        numbers = [str(id_).replace(",", ".") for id_ in column.ids[:20]]
        fractions = [each for each in numbers if "." in each and NUMBER.fullmatch(each)]
        name = table.reference(column.at)
        measured = any(each.rpartition(".")[2].strip("0") for each in fractions)
        if measured or _REMARKS_NAME.fullmatch(folded(name)):
            sort = "measurements" if measured else "remarks"
            return (
                f"The column {name!r} looks like {sort}, but each of its values was read as a vertex."
                f" Pick the columns that hold vertices with {option('columns')}."
            )
        if fractions:
            return (
                f"The column {name!r} has ids like {fractions[0]}."
                f" To read them as whole numbers, give {option('numbers', True)}."
            )
    return None


def _count_column(table: Table) -> Column | None:
    """Return an unused column that is named like a count, and that holds some number besides 1."""
    for at in table.free_columns():
        if at not in table.used and _COUNT_NAME.fullmatch(folded(table.names[at])):
            try:
                column = table.column(at)
            except InputError:  # a column that was not asked for stops nothing
                continue
            if any(cell_count(id_) not in (None, 1) for id_ in column.ids[:_SAMPLE]):
                return column
    return None


def _all_distinct(first: Column, second: Column) -> bool:
    """Return whether no two rows agree in both columns."""
    if not np.array_equal(first.rows, second.rows):
        return False
    return len(np.unique(first.codes.astype(np.int64) * len(second.ids) + second.codes)) == len(first.codes)
