"""What a set of frames shows, in words: the finding, what it means, and what to try next.

Everything here follows from counts, so a front end can get them from frames in memory or from one query.
"""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby
from operator import attrgetter
from typing import Any, Literal, NamedTuple

from hyperfuse_core.ids import Id
from hyperfuse_core.messages import Message, option
from hyperfuse_core.wording import counted

Outcome = Literal["unframed", "stable", "partial", "collapsed"]

LARGE_CLASS = 10  # vertices
_FEW = 0.1  # the share of vertices that a sentence may call exceptions, or hardly any
_MOST = 0.75  # the share of hyperedges whose edge sizes speak for the whole
_MANY_SIZES = 3
_HARDLY_REDUCED = 0.9  # classes for each vertex


def is_large(class_size: int, frame_vertices: int) -> bool:
    """Return whether a class has ten vertices or more, or has several and holds over half of its frame."""
    return class_size >= LARGE_CLASS or (class_size > 1 and 2 * class_size > frame_vertices)


def distinct_edges(frame_edges: int, reduction: float) -> int:
    """Return the distinct hyperedges behind a frame, of which `reduction` is the share that is left."""
    return round(frame_edges / reduction) if reduction > 0 else 0


class FrameCounts(NamedTuple):
    """All that a finding needs of one frame, whether that is in memory or stored."""

    edge_size: int
    vertices: int
    frame_edges: int
    reduction: float
    fused: Sequence[Collection[Id]]  # the members of each class of two or more

    @classmethod
    def of(cls, frame: Mapping[str, Any]) -> "FrameCounts":
        """Count a frame in the form of `Frame.to_dict`."""
        vertices = sum(map(len, frame["classes"]))
        fused = [members for members in frame["classes"] if len(members) > 1]
        return cls(frame["edgeSize"], vertices, len(frame["edges"]), frame["reduction"] or 0, fused)

    @property
    def hyperedges(self) -> int:
        return distinct_edges(self.frame_edges, self.reduction)


@dataclass(frozen=True)
class LayerCounts:
    """The totals of all frames of one edge size, which is 0 if sizes are framed together."""

    edge_size: int
    frames: int
    vertices: int
    hyperedges: int  # distinct ones
    frame_edges: int
    fused: Sequence[tuple[int, int]]  # for each class of two or more: its size, and its frame's vertex count

    @cached_property
    def fused_vertices(self) -> int:
        return sum(size for size, _ in self.fused)

    @cached_property
    def large_classes(self) -> list[int]:
        """The sizes of the large classes, if together they hold over half of the layer's vertices."""
        sizes = [size for size, frame_vertices in self.fused if is_large(size, frame_vertices)]
        return sizes if 2 * sum(sizes) > self.vertices else []

    @property
    def outliers(self) -> int:
        return self.vertices - sum(self.large_classes) if self.large_classes else 0

    def is_outlier(self, class_size: int, frame_vertices: int) -> bool:
        """Return whether a class holds outliers: large classes hold most of the layer, and it is not one."""
        return bool(self.large_classes) and not is_large(class_size, frame_vertices)

    @property
    def outcome(self) -> Outcome:
        if self.large_classes and self.outliers <= max(_FEW * self.vertices, LARGE_CLASS / 2):
            return "collapsed"
        return "partial" if self.fused else "stable"

    @property
    def verdict(self) -> str:
        """The outcome in a few words."""
        if self.outcome == "collapsed":
            return f"all but {self.outliers:,} fuse" if self.outliers else "everything fuses"
        if self.outcome == "stable":
            return "nothing fuses"
        return "most fuse" if 2 * self.fused_vertices > self.vertices else "some fuse"

    def to_dict(self) -> dict[str, Any]:
        return {
            "edgeSize": self.edge_size,
            "outcome": self.outcome,
            "verdict": self.verdict,
            "frameCount": self.frames,
            "vertexCount": self.vertices,
            "fusedVertexCount": self.fused_vertices,
            "aloneVertexCount": self.vertices - self.fused_vertices,
            "fusedClassCount": len(self.fused),
            "outlierCount": self.outliers,
            "edgeCount": self.hyperedges,
            "frameEdgeCount": self.frame_edges,
        }


@dataclass(frozen=True)
class Finding:
    """What all frames of a hypergraph show. Each vertex counts once, however many layers hold it.

    >>> import hyperfuse
    >>> fan = hyperfuse.frames([("u", "v", "w"), ("u", "w", "x"), ("u", "x", "y")])
    >>> finding = Finding.of(fan.to_dict())
    >>> finding.headline, finding.reduction
    ('4 of 5 vertices fuse, in 2 classes.', '3 hyperedges → 1')
    """

    layers: Sequence[LayerCounts]  # without refused components
    vertices: int
    framed_vertices: int  # those with a class at some edge size
    fused_vertices: int  # those that share a class at some edge size
    unframed_edges: int = 0
    refused_frames: int = 0
    min_size: int = 3
    noun: str = "vertex"
    edges: int = 0  # all hyperedges, with repeats and those that were not framed

    @classmethod
    def of(cls, report: Mapping[str, Any], *, min_size: int = 3, noun: str = "vertex") -> "Finding":
        """Count a report in the form of `Frames.to_dict`."""
        solved = [frame for frame in report["frames"] if "error" not in frame]
        return cls.of_frames(
            list(map(FrameCounts.of, solved)),
            vertices=report["vertexCount"],
            framed_vertices=len({id_ for frame in solved for members in frame["classes"] for id_ in members}),
            unframed_edges=report["unframedEdgeCount"],
            refused_frames=len(report["frames"]) - len(solved),
            min_size=min_size,
            noun=noun,
            edges=report["edgeCount"],
        )

    @classmethod
    def of_frames(cls, frames: Sequence[FrameCounts], **totals: Any) -> "Finding":
        """Count the layers and the fused vertices. `totals` are the other fields."""
        by_size = groupby(sorted(frames, key=attrgetter("edge_size")), attrgetter("edge_size"))
        return cls(
            layers=[_layer_counts(size, list(layer)) for size, layer in by_size],
            fused_vertices=len({id_ for frame in frames for members in frame.fused for id_ in members}),
            **totals,
        )

    @property
    def outcome(self) -> Outcome:
        if not self.layers:
            return "unframed"
        if sum(layer.hyperedges for layer in self._collapsed) >= _MOST * self._framed_edges:
            return "collapsed"
        return "partial" if any(layer.fused for layer in self.layers) else "stable"

    @property
    def headline(self) -> str:
        """The opening sentence."""
        if self.outcome == "unframed":
            return "Nothing was framed."
        if self.outcome == "stable":
            return "Nothing that was framed fuses." if self.refused_frames else "Nothing fuses."
        if self.outcome == "partial":
            classes = counted(sum(len(layer.fused) for layer in self.layers), "class")
            return f"{self.fused_vertices:,} of {counted(self.vertices, self.noun)} fuse, in {classes}."
        if len(self.layers) > 1:
            *sizes, last = (str(layer.edge_size) for layer in self._collapsed)
            where = f"edge sizes {', '.join(sizes)} and {last}" if sizes else f"edge size {last}"
            but = ", except a few outliers" if any(layer.outliers for layer in self._collapsed) else ""
            if not (others := [layer for layer in self.layers if layer.outcome != "collapsed"]):
                return f"Everything fuses at each edge size{but}."
            rest = "some vertices do" if any(layer.fused for layer in others) else "nothing does"
            return f"Everything fuses at {where}{but}. At other sizes, {rest}."
        everything = "Everything" if self.framed_vertices == self.vertices else "Everything that was framed"
        large, outliers = len(self.layers[0].large_classes), self.layers[0].outliers
        but = f", except {counted(outliers, self.noun)}" if outliers else ""
        return f"{everything} fuses into {'one class' if large == 1 else counted(large, 'class')}{but}."

    @property
    def meaning(self) -> str:
        """What the finding says about the data."""
        if self.outcome == "unframed":
            if self.refused_frames:
                return "Every component needs more memory than the budget allows."
            if self.unframed_edges:
                return f"Every hyperedge has fewer than {self.min_size} members."
            return "There are no hyperedges."
        if self.outcome == "stable":
            return "The hyperedges overlap too little to make any two vertices interchangeable."
        if self.outcome == "partial":
            return (
                "The members of a class are interchangeable: if all hyperedges have the same total,"
                " they must have the same value."
            )
        dense = (
            "The hyperedges overlap so much that the frame cannot tell the members of a large class apart."
        )
        if any(layer.outliers for layer in self._collapsed):
            return f"{dense} What stands out is the outliers: the data does not tie them to the rest."
        if any(len(layer.large_classes) > layer.frames for layer in self._collapsed):
            return f"{dense} The classes are the roles that vertices play."
        return f"{dense} This says only that the data is dense."

    @property
    def together_note(self) -> Message | None:
        """The advice to frame all sizes together, if there are many and they hardly reduce apart."""
        vertices = sum(layer.vertices for layer in self.layers)
        classes = vertices - sum(layer.fused_vertices - len(layer.fused) for layer in self.layers)
        if len(self.layers) < _MANY_SIZES or classes < _HARDLY_REDUCED * vertices:
            return None
        return Message(
            f"Little fuses while the {len(self.layers):,} edge sizes are framed apart. With"
            f" {option('sizes', 'together')}, each vertex has one class across all sizes, and more may fuse."
        )

    @property
    def advice(self) -> list[Message]:
        """What to try next, best first. Each front end adds its own way to list classes and prove a pair."""
        sparse = self.fused_vertices <= _FEW * self.framed_vertices
        steps = []
        if self.refused_frames:
            refused = counted(self.refused_frames, "component")
            steps.append(f"Raise {option('memory_budget')} to frame the {refused} that did not fit.")
        if self.together_note:
            steps.append(self.together_note)
        if sparse and self.unframed_edges > _FEW * self.edges and self.min_size > 2:
            steps.append(f"Frame smaller hyperedges too, with {option('min_size', 2)}.")
        if self.outcome == "stable" and not steps:
            steps.append("Add hyperedges, or use coarser vertices, such as categories in place of products.")
        if self.outcome == "collapsed":
            if self.layers[0].edge_size == 0:
                steps.append(f"Frame each edge size on its own, with {option('sizes', 'apart')}.")
            steps.append("To see finer classes, frame a part of the data, such as one month or one region.")
        return list(map(Message, steps))

    @property
    def vertex_sum(self) -> str:
        """All vertices, split into parts that add up."""
        parts = [f"{self.fused_vertices:,} fused", f"{self.framed_vertices - self.fused_vertices:,} alone"]
        if unframed := self.vertices - self.framed_vertices:
            parts.append(f"{unframed:,} in no frame")
        return f"{counted(self.vertices, self.noun)} = {' + '.join(parts)}"

    @property
    def edge_sum(self) -> str:
        """All hyperedges, split into parts that add up."""
        parts = [f"{self._framed_edges:,} framed"]
        if (rest := self.edges - self._framed_edges - self.unframed_edges) > 0:
            parts.append(f"{rest:,} {'repeated or refused' if self.refused_frames else 'repeated'}")
        if self.unframed_edges:
            parts.append(f"{self.unframed_edges:,} too small")
        return f"{counted(self.edges, 'hyperedge')} = {' + '.join(parts)}"

    @property
    def reduction(self) -> str:
        """The distinct hyperedges that were framed, and the frame edges that are left of them."""
        hyperedges = counted(self._framed_edges, "hyperedge")
        return f"{hyperedges} → {sum(layer.frame_edges for layer in self.layers):,}"

    def to_dict(self) -> dict[str, Any]:
        """Return all but the advice, whose options each front end spells in its own way."""
        return {
            "outcome": self.outcome,
            "headline": self.headline,
            "meaning": self.meaning,
            "vertexSum": self.vertex_sum,
            "edgeSum": self.edge_sum,
            "reduction": self.reduction,
            "vertexCount": self.vertices,
            "fusedVertexCount": self.fused_vertices,
            "aloneVertexCount": self.framed_vertices - self.fused_vertices,
            "unframedVertexCount": self.vertices - self.framed_vertices,
            "layers": [layer.to_dict() for layer in self.layers],
        }

    @property
    def _framed_edges(self) -> int:
        return sum(layer.hyperedges for layer in self.layers)

    @property
    def _collapsed(self) -> list[LayerCounts]:
        return [layer for layer in self.layers if layer.outcome == "collapsed"]


def _layer_counts(edge_size: int, frames: list[FrameCounts]) -> LayerCounts:
    return LayerCounts(
        edge_size=edge_size,
        frames=len(frames),
        vertices=sum(frame.vertices for frame in frames),
        hyperedges=sum(frame.hyperedges for frame in frames),
        frame_edges=sum(frame.frame_edges for frame in frames),
        fused=[(len(members), frame.vertices) for frame in frames for members in frame.fused],
    )
