import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from hyperfuse_core.arrays import Ragged
from tests.oracle import ragged_edges, uniform_edges

row_lists = (ragged_edges() | uniform_edges()).map(lambda edges: list(map(list, edges)))


@given(row_lists, row_lists, st.data())
def test_ragged_rows_behave_as_their_lists(lists, more, data):
    rows, image = Ragged.from_lists(lists), np.arange(9)[::-1]
    numbers = data.draw(st.lists(st.integers(0, len(lists) - 1)))
    start, stop = sorted(data.draw(st.integers(0, len(lists))) for _ in range(2))
    assert [rows.row(at).tolist() for at in range(rows.row_count)] == rows.tolist() == lists
    assert rows.take(np.array(numbers, int)).tolist() == [lists[at] for at in numbers]
    assert rows.between(start, stop).tolist() == lists[start:stop]
    assert rows.mapped(image).sorted().tolist() == [sorted(8 - value for value in row) for row in lists]
    assert rows.totals(image).tolist() == [sum(8 - value for value in row) for row in lists]
    assert rows.firsts.tolist() == [row[0] for row in lists]
    assert rows.owners.tolist() == [at for at, row in enumerate(lists) for _ in row]
    assert Ragged.joined([rows, Ragged.from_lists(more)]).tolist() == lists + more
    used, renumbered = rows.compacted(9)
    assert renumbered.mapped(used).tolist() == lists and set(renumbered.values) == set(range(len(used)))
