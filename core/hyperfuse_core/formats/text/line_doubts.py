"""Notes on lines of an edge list that may not mean what was read. They change nothing."""

import re
from collections.abc import Iterator
from itertools import chain, islice

import numpy as np

from hyperfuse_core.errors import brief
from hyperfuse_core.formats.options import Options, delimiter_name
from hyperfuse_core.formats.text.spellings import GAP_MARKERS, NUMBER, YES_AND_NO, gap_marker_note
from hyperfuse_core.formats.text.tokens import Tokens, quoted
from hyperfuse_core.messages import option

# By the delimiter in use, what in an id suggests that its line was written with another.
_FOREIGN = {"\t": r"[,;|]\S| # ", ";": r"[\t,|]| # ", ",": r"[\t;|]| # ", "|": r"[\t;,]| # ", " ": r"[,;|]"}
_DELIMITER, _TAB = option("delimiter"), option("delimiter", "tab")
AS_PRINTED_LISTS = (
    f"To read each line as a printed list, give {option('members_column', '1')}, {option('header', False)}"
    f" and {_TAB}."
)
_SAMPLE = 20  # lines, or ids of one sort, that are looked into


def delimiter_doubts(tokens: Tokens, delimiter: str, text: str) -> Iterator[str]:
    """Yield a note if some line seems meant to be split in another way."""
    sizes = np.diff(tokens.offsets)
    suspects = _suspects(tokens, delimiter)
    code = next((code for code in suspects if quoted(tokens.distinct[code]) not in text), None)
    if code is not None:
        yield (
            f"Lines were split at each {delimiter_name(delimiter)}, so {brief(tokens.distinct[code])} on line"
            f" {tokens.first_line(code)} is one id. If it is not, mend the line or give {_DELIMITER}."
        )
    elif sizes.max() == 1:
        yield f"Each line holds one id, so there is nothing to frame. If it holds more, give {_DELIMITER}."
    elif delimiter == " " and "\t" in text and " " in text and re.search(r"\S\t\S", text):
        yield f"Lines were split at both spaces and tabs. If ids hold spaces, give {_TAB}."


def field_doubts(tokens: Tokens, options: Options) -> Iterator[str]:
    """Yield notes on fields that may be something besides members: brackets, labels, weights or gaps."""
    lines = [_line(tokens, at) for at in range(min(len(tokens.numbers), _SAMPLE))]
    first, number = lines[0], tokens.numbers[0]
    opening = [id_ for id_ in first if id_[0] in "[({'" and id_[-1] not in "])}"]
    if opening and first[-1].rstrip(",")[-1:] in "])}'":
        example = f"{brief(opening[0])} on line {number}"
        yield f"Brackets and single quotes were read into ids, as in {example}. {AS_PRINTED_LISTS}"
    if not options.weight_last and _end_in_weights(lines):
        yield (
            f"The number that ends each line, such as {brief(first[-1])}, was read as a vertex."
            f" If it is a weight, give {option('weight_last', True)}."
        )
    if all(len(ids) > 2 and re.fullmatch("na|NA|https?://.*", ids[1]) for ids in lines) and len(lines) > 1:
        yield f"Every field was read as a vertex. If these are gene sets, give {option('format', 'gmt')}."
    elif all(re.search(r":(?:\s|$)", ids[0]) for ids in lines):
        yield (
            f"What starts each line, such as {brief(first[0])}, was read as a vertex. If it is the"
            f" hyperedge's id, give {option('id_column', '1')} and {option('header', False)}."
        )
    elif len(lines) > 1 and (_say_yes_or_no(lines) or _say_yes_or_no(lines[1:])):
        headless = f" and {option('header', False)}" * _say_yes_or_no(lines)
        yield (
            "The fields say only yes or no, but were read as vertices."
            f" If this is an incidence matrix, give {option('edges_in', 'rows')}{headless}."
        )
    if markers := sorted(GAP_MARKERS.intersection(tokens.distinct)):
        uses = np.flatnonzero(np.isin(tokens.codes, list(map(tokens.distinct.index, markers))))
        if len(uses) > len(markers):  # lines need no padding, so one use alone is likely an id
            yield gap_marker_note(markers, len(uses), f"line {tokens.line_of(int(uses[0]))}", options)


def header_doubts(tokens: Tokens) -> Iterator[str]:
    """Yield a note if the first line seems to be a header or a title."""
    sizes, line, ids = np.diff(tokens.offsets), tokens.numbers[0], _line(tokens, 0)
    first, rest = tokens.codes[: sizes[0]], tokens.codes[sizes[0] :]
    if len(sizes) < 3:
        return
    if len(ids) in (2, 3) and ids[0] == str(len(sizes) - 1) and all(map(str.isdigit, tokens.distinct)):
        yield (
            f"Line {line} was read as a hyperedge."
            f" If it is an hMETIS header, give {option('format', 'hmetis')}."
        )
    elif rest.min() > first.max():  # none of its ids is met again
        words = not any(map(str.isdigit, ids))
        numbers_below = all(map(str.isdigit, tokens.distinct[first.max() + 1 :]))
        repeats_below = len(sizes) > _SAMPLE and 2 * len(tokens.distinct) < len(rest)
        if (words and (numbers_below or repeats_below)) or sizes[1:].min() == sizes[1:].max() != sizes[0]:
            yield (
                f"Line {line} was read as a hyperedge, though it is unlike the others."
                f" If it is a title or a header, start it with # or give {option('format', 'csv')}."
            )


def _line(tokens: Tokens, at: int) -> list[str]:
    codes = tokens.codes[tokens.offsets[at] : tokens.offsets[at + 1]]
    return [tokens.distinct[code] for code in codes.tolist()]


def _say_yes_or_no(lines: list[list[str]]) -> bool:
    words = {id_.lower() for ids in lines for id_ in ids[1:]}
    return min(map(len, lines), default=0) > 2 and words in map(set, YES_AND_NO)


def _end_in_weights(lines: list[list[str]]) -> bool:
    """Return whether each line ends in a number of a sort that its other fields are not."""
    lasts = [ids[-1].split()[-1].replace(",", ".") for ids in lines]
    others = [id_ for ids in lines for id_ in ids[:-1][:_SAMPLE] if NUMBER.fullmatch(id_)]
    if min(map(len, lines)) < 2 or not all(map(NUMBER.fullmatch, lasts)):
        return False
    if not all(map(str.isdigit, lasts)):
        return all(map(str.isdigit, others))
    return len(lines) > 2 and not others and all(ids[-1].isdigit() for ids in lines)


def _suspects(tokens: Tokens, delimiter: str) -> Iterator[int]:
    """Yield the codes of ids that may be several ids, or part of one."""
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
    return chain.from_iterable(islice(sort, _SAMPLE) for sort in sorts)
