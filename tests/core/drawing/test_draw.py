import sys
from dataclasses import replace
from itertools import combinations
from xml.etree import ElementTree

import matplotlib
import numpy as np
import pytest
from matplotlib.path import Path

from hyperfuse import HyperfuseError, InputError, TooLargeError, draw, fan, frames, mountain_range
from hyperfuse_core.arrays import Ragged
from hyperfuse_core.drawing.contents import component_panel, frame_panel
from hyperfuse_core.drawing.plot import plot_experiment
from hyperfuse_core.drawing.positions import outline, outline_layout
from hyperfuse_core.hypergraph import Annotations, Hypergraph
from hyperfuse_core.paper.experiment import Point

FAN = [("u", "v", "w"), ("u", "w", "x"), ("u", "x", "y")]


def texts(path):
    return [each.text for each in ElementTree.parse(path).iter("{http://www.w3.org/2000/svg}text")]


def test_a_component_stands_beside_its_frame(tmp_path):
    draw(FAN, tmp_path / "fan.svg")
    assert {"Hypergraph", "Frame", *"uvwxy", "v, x", "w, y"} <= set(texts(tmp_path / "fan.svg"))
    assert [each.name for each in tmp_path.iterdir()] == ["fan.svg"]


def test_vertices_have_the_colour_of_their_class():
    (frame,) = frames(FAN)
    u, v, w, x, y = component_panel(frame).colours
    assert (v, w) == (x, y) and len({u, v, w}) == 3
    assert frame_panel(frame).colours == [u, v, w]


@pytest.mark.parametrize("suffix", ["svg", "png"])
def test_the_same_bytes_whatever_the_order_of_edges_or_the_settings(tmp_path, suffix):
    first, second = tmp_path / f"first.{suffix}", tmp_path / f"second.{suffix}"
    draw(FAN, first)
    with matplotlib.rc_context({"text.usetex": True, "font.family": "serif"}):
        draw(frames(FAN[::-1])[0], second)
        assert matplotlib.rcParams["text.usetex"]
    assert first.read_bytes() == second.read_bytes()


def test_an_outline_holds_only_its_own_vertices():
    rows = np.array([[0, 4, 3], [1, 4, 5], [0, 1, 2], [2, 3, 5]])
    points = outline_layout(Ragged.of(rows), 6)
    for row in rows:
        assert np.flatnonzero(Path(outline(points[row])).contains_points(points)).tolist() == sorted(row)


def test_ids_are_plain_text_and_multiplicities_are_shown(tmp_path):
    draw([("$\\frac$", "$\\frac$", "<a&\x00>", "茶")], tmp_path / "odd.svg")
    assert {"$\\frac$", "<a& >", "茶", "×2"} <= set(texts(tmp_path / "odd.svg"))


@pytest.mark.parametrize(
    ("data", "account"),
    [
        (list(combinations(range(8), 3)), "a hyperedge is a square"),
        (fan(1000), "Drew the frame alone (3 classes, 1 frame edge)"),
        (mountain_range(1000), "Drew only the 266 frame edges nearest the largest class"),
    ],
)
def test_what_is_too_large_is_drawn_otherwise_and_says_so(tmp_path, data, account):
    assert account in draw(data, tmp_path / "large.svg")


def test_all_sizes_together_are_one_picture(tmp_path):
    mixed = [("a", "b", "c"), ("a", "b", "d"), ("c", "e", "f", "g"), ("d", "e", "f", "h")]
    said = draw(mixed, tmp_path / "mixed.svg", sizes="together")
    assert "4 hyperedges of all sizes together) beside its frame (6 classes, 2 frame edges)" in said
    assert {"c, d", "g, h"} <= set(texts(tmp_path / "mixed.svg"))
    (frame,) = frames(mixed, sizes="together")
    assert component_panel(frame).tints.tolist() == [0, 0, 1, 1]


def test_sizes_that_would_share_an_outline_are_drawn_as_squares(tmp_path):
    collapsed = [("a",) * size for size in (3, 4, 5)]
    assert "a hyperedge is a square" in draw(collapsed, tmp_path / "one.svg", sizes="together")
    assert {"×3", "×4", "×5"} <= set(texts(tmp_path / "one.svg"))


def test_a_hyperedge_too_large_to_draw_is_left_out_or_refused(tmp_path):
    huge = ["u", *range(900)]
    assert "only the 1 frame edge nearest" in draw([*FAN, huge], tmp_path / "part.svg", sizes="together")
    with pytest.raises(TooLargeError, match="at most 799 vertices"):
        draw([huge], tmp_path / "none.svg")


def test_vertices_are_labelled_with_the_chosen_names(tmp_path):
    records = {at: {"attrs": {"name": "unused", "title": title}} for at, title in [(2, "Tea"), (3, "Jam")]}
    plain = Hypergraph.from_edges([(1, 2, 3), (1, 2, 4)])
    draw(replace(plain, annotations=Annotations(records, name_property="title")), tmp_path / "named.svg")
    assert {"1", "2", "Tea", "Jam", "Jam, Tea"} <= set(texts(tmp_path / "named.svg"))


def test_the_default_frame_shows_fusion(tmp_path):
    both = frames([("a", "b", "c"), *FAN])
    assert "frame 1 of 2" in draw(both, tmp_path / "chosen.svg")
    assert "frame 0 of 2" in draw(both, tmp_path / "chosen.svg", frame=0)
    assert "a" in texts(tmp_path / "chosen.svg")


def test_a_frame_may_be_chosen_by_a_numpy_integer(tmp_path):
    assert "frame 0 of 2" in draw([("a", "b", "c"), *FAN], tmp_path / "chosen.svg", frame=np.int64(0))


@pytest.mark.parametrize(
    ("data", "name", "frame", "message"),
    [
        (FAN, "fan.gif", None, r"must end in \.svg or \.png"),
        (FAN, "absent/fan.svg", None, "no folder"),
        (FAN, "fan.svg", 1, "no frame 1"),
        ([("a", "b")], "fan.svg", None, "nothing to draw"),
    ],
)
def test_bad_requests_write_nothing(tmp_path, data, name, frame, message):
    with pytest.raises(InputError, match=message):
        draw(data, tmp_path / name, frame=frame)
    assert not list(tmp_path.iterdir())


def test_without_matplotlib_the_extra_is_named(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    with pytest.raises(HyperfuseError, match="plot extra"):
        draw(FAN, tmp_path / "fan.svg")


def test_the_plot_has_a_line_for_each_size(tmp_path):
    plot_experiment(
        [Point(count, degree, 0.5) for count in (1000, 50) for degree in (2, 3)], tmp_path / "plot.svg"
    )
    assert [each for each in texts(tmp_path / "plot.svg") if each.endswith("vertices")] == [
        "50 vertices",
        "1,000 vertices",
    ]
