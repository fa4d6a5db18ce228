"""Signs that a file may not mean what was read. Each becomes a sentence for the user, and changes nothing."""

import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice

import numpy as np

from hyperfuse_core.errors import brief
from hyperfuse_core.formats.options import delimiter_name
from hyperfuse_core.formats.tables.table import folded
from hyperfuse_core.formats.text.tokens import Tokens, quoted
from hyperfuse_core.hypergraph import Hypergraph, Id
from hyperfuse_core.messages import Message, option

FRACTION = re.compile(r"-?\d+[.,]\d+")

# By the delimiter in use, what in an id suggests that its line was written with another.
_FOREIGN = {
    "\t": r"[,;]\S| # ",
    ";": r"[\t,]| # ",
    ",": r"[\t;]| # ",
    " ": r"[,;]",
}
_SUSPECTS = 20  # ids of each sort that are looked into


def lookalike_doubts(ids: Sequence[Id]) -> Iterator[str]:
    """Two ids that differ only in letter case, spacing, Unicode form, or a closing "." or ".0"."""
    texts = [id_ for id_ in ids if isinstance(id_, str)]
    joined = "\0".join(texts) + "\0"
    plain = unicodedata.normalize("NFKC", joined).casefold().replace(".0\0", "\0").replace(".\0", "\0")
    plain = " ".join(plain.replace("\u200b", "").split())
    if plain == joined or len(keys := plain.split("\0")[:-1]) != len(texts):
        return
    seen: dict[str, str] = {}
    for key, text in zip(keys, texts, strict=True):
        if (other := seen.setdefault(key, text)) != text:
            shown = (
                ascii if unicodedata.normalize("NFC", other) == unicodedata.normalize("NFC", text) else brief
            )
            yield f"{shown(other)} and {shown(text)} look alike, and were read as two vertices."
            return


def kinds_of(hypergraph: Hypergraph) -> set[str]:
    """Return the kinds of vertex that the option `columns` made."""
    kinds = (record.get("attrs", {}).get("kind") for record in hypergraph.annotations.vertices.values())
    return {kind for kind in kinds if isinstance(kind, str)}


def kind_spelling_note(stored_kinds: Iterable[str], added_kinds: Iterable[str]) -> Message | None:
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


def delimiter_doubts(tokens: Tokens, delimiter: str, text: str) -> Iterator[str]:
    """Signs that some line of an edge list was meant to be split in another way."""
    sizes = np.diff(tokens.offsets)
    suspects = _suspects(tokens, delimiter)
    code = next((code for code in suspects if quoted(tokens.distinct[code]) not in text), None)
    if code is not None:
        yield (
            f"Lines were split at each {delimiter_name(delimiter)}, so {brief(tokens.distinct[code])} on"
            f" line {tokens.first_line(code)} is one id. If it is not, mend the line or give --delimiter."
        )
    elif sizes.max() == 1:
        yield "Each line holds one id, so there is nothing to frame. If it holds more, give --delimiter."
    elif delimiter == " " and "\t" in text and " " in text and re.search(r"\S\t\S", text):
        yield "Lines were split at both spaces and tabs. If ids hold spaces, give --delimiter tab."


def line_doubts(tokens: Tokens) -> Iterator[str]:
    """Signs that a line of an edge list holds something besides a hyperedge's members."""
    sizes, line = np.diff(tokens.offsets), tokens.numbers[0]
    first, rest = tokens.codes[: sizes[0]], tokens.codes[sizes[0] :]
    ids = [tokens.distinct[code] for code in first.tolist()]
    if ids[0][0] in "[({'" and ids[-1].rstrip(",")[-1:] in "])}'" and ids[0][-1] not in "])}":
        yield f"Brackets and single quotes were read as part of ids, as in {brief(ids[0])} on line {line}."
    lasts = [tokens.distinct[code] for code in tokens.codes[tokens.offsets[1:_SUSPECTS] - 1].tolist()]
    if all(map(FRACTION.fullmatch, lasts)) and not FRACTION.fullmatch(ids[0]):
        yield (
            f"The number that ends each line, such as {brief(lasts[0])}, was read as a vertex. If it is a"
            " weight, give --format csv --no-header, and the other columns' numbers with --columns."
        )
    if len(sizes) < 3:
        return
    if len(ids) in (2, 3) and ids[0] == str(len(sizes) - 1) and all(map(str.isdigit, tokens.distinct)):
        yield f"Line {line} was read as a hyperedge. If it is an hMETIS header, give --format hmetis."
    if rest.min() > first.max():  # none of its ids is met again
        words = not any(map(str.isdigit, ids))
        numbers_below = all(map(str.isdigit, tokens.distinct[first.max() + 1 :]))
        repeats_below = len(sizes) > _SUSPECTS and 2 * len(tokens.distinct) < len(rest)
        if (words and (numbers_below or repeats_below)) or sizes[1:].min() == sizes[1:].max() != sizes[0]:
            yield (
                f"Line {line} was read as a hyperedge, though it is unlike the others."
                " If it is a title or a header, start it with # or give --format csv."
            )


def _suspects(tokens: Tokens, delimiter: str) -> Iterator[int]:
    """The codes of ids that may be several ids, or part of one."""
    ids, joined = tokens.distinct, "\n".join(tokens.distinct)
    if not any(mark in joined for mark in '\t;, |"'):
        return iter(())
    lone = np.unique(tokens.codes[tokens.offsets[:-1][np.diff(tokens.offsets) == 1]]).tolist()
    known, foreign = set(ids), re.compile(_FOREIGN[delimiter])
    sorts = (
        (code for code in lone if re.search(r"[\s,;|]", ids[code])),
        (code for code, id_ in enumerate(ids) if foreign.search(id_)),
        (code for code, id_ in enumerate(ids) if id_[0] == '"' and id_.count('"') % 2),
        (code for code, id_ in enumerate(ids) if " " in id_ and known.issuperset(id_.split())),
    )
    return chain.from_iterable(islice(sort, _SUSPECTS) for sort in sorts)
