"""The note that suggests framing all edge sizes together."""

from hyperfuse_core.messages import Message, option

_MANY_SIZES = 3
_HARDLY_REDUCED = 0.9  # classes for each vertex


def together_advice(*, edge_size_count: int, vertex_count: int, class_count: int) -> Message | None:
    """Return a note if a hypergraph framed one size at a time has many sizes and hardly reduces.

    `vertex_count` is the sum over all frames, so a vertex counts once for each of its layers.

    >>> together_advice(edge_size_count=23, vertex_count=1000, class_count=990).options
    [NamedOption(name='sizes', value='together')]
    """
    if edge_size_count < _MANY_SIZES or not vertex_count or class_count < _HARDLY_REDUCED * vertex_count:
        return None
    return Message(
        f"Little fuses while the {edge_size_count:,} edge sizes are framed apart. With"
        f" {option('sizes', 'together')}, each vertex has one class across all sizes, and more may fuse."
    )
