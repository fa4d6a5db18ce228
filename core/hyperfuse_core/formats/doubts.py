"""Notes on ids that may have been meant as one, in a file of any format. They change nothing."""

import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence

from hyperfuse_core.errors import brief
from hyperfuse_core.formats.tables.table import folded
from hyperfuse_core.hypergraph import Hypergraph
from hyperfuse_core.ids import Id
from hyperfuse_core.messages import Message, option

# In ids that are each enclosed in zero bytes: a number, perhaps after its kind, with zeros to spare.
_LEADING_ZEROS = re.compile(r"([\0:])0+(?=[0-9]+\0)")
_TRAILING_ZEROS = re.compile(r"\.0*\0")


def lookalike_notes(hypergraph: Hypergraph, takes_numbers: bool) -> Iterator[str]:
    """Yield notes on ids that differ only in how a number is spelled, or in case, spacing or Unicode form."""
    parts = {"vertices": hypergraph.vertex_ids}
    if not hypergraph.automatic_edge_ids:
        parts["hyperedges"] = hypergraph.edge_ids
    said = set()
    for noun, ids in parts.items():
        for numeric, pairs in lookalikes(ids).items():
            if numeric not in said:
                said.add(numeric)
                advice = f" To make them one, give {option('numbers', True)}." * (numeric and takes_numbers)
                yield lookalike_note(pairs, noun) + advice


def lookalike_note(pairs: Sequence[tuple[str, str]], noun: str) -> str:
    """Return the sentence that names the first of some pairs of ids that look alike."""
    one, other = pairs[0]
    shown = ascii if unicodedata.normalize("NFC", one) == unicodedata.normalize("NFC", other) else brief
    count = f" ({len(pairs):,} such pairs in all)" if len(pairs) > 1 else ""
    return f"{shown(one)} and {shown(other)} look alike, and were read as two {noun}{count}."


def kinds_of(hypergraph: Hypergraph) -> set[str]:
    """Return the kinds of vertex that the option `columns` made."""
    kinds = (record.get("attrs", {}).get("kind") for record in hypergraph.annotations.vertices.values())
    return {kind for kind in kinds if isinstance(kind, str)}


def kind_spelling_note(stored_kinds: Iterable[object], added_kinds: Iterable[str]) -> Message | None:
    """Return a note if vertices are added under a kind that differs from a stored one only in spelling."""
    stored = {kind for kind in stored_kinds if isinstance(kind, str)}
    by_key = {folded(kind): kind for kind in sorted(stored)}
    for added in sorted(set(added_kinds) - stored):
        if other := by_key.get(folded(added)):
            return Message(
                f"The stored vertices are of the kind {brief(other)} and the added ones of {brief(added)}, so"
                f" they are different vertices. To make them the same, spell it {brief(other)} in"
                f" {option('columns')}."
            )
    return None


def lookalikes(ids: Sequence[Id]) -> dict[bool, list[tuple[str, str]]]:
    """Return the pairs of ids that look alike, by whether they are two spellings of a number."""
    texts = [id_ for id_ in ids if isinstance(id_, str)]
    joined = "\0" + "\0".join(texts) + "\0"
    plain = unicodedata.normalize("NFKC", joined).casefold().replace("\u200b", "")
    plain = _without_spare_zeros(" ".join(plain.split()).replace(" \0", "\0").replace("\0 ", "\0"))
    keys = [] if plain == joined else plain.split("\0")[1:-1]
    if len(keys) != len(texts) or len(set(keys)) == len(keys):
        return {}
    seen: dict[str, str] = {}
    pairs: dict[bool, list[tuple[str, str]]] = {}
    for key, text in zip(keys, texts, strict=True):
        if (other := seen.setdefault(key, text)) != text:
            same = _without_spare_zeros(f"\0{text}\0") == _without_spare_zeros(f"\0{other}\0")
            pairs.setdefault(same and key.rpartition(":")[2].lstrip("-").isdigit(), []).append((other, text))
    return pairs


def _without_spare_zeros(joined: str) -> str:
    joined = _TRAILING_ZEROS.sub("\0", joined)
    return _LEADING_ZEROS.sub(r"\1", joined) if "\0" + "0" in joined or ":0" in joined else joined
