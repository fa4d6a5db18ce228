"""GMT gene sets: a line holds a set's name, its description and its members, between tabs."""

from hyperfuse_core.errors import InputError, brief
from hyperfuse_core.formats.builder import from_sets
from hyperfuse_core.formats.format import Format
from hyperfuse_core.formats.options import Options
from hyperfuse_core.formats.text.source import Source
from hyperfuse_core.formats.text.spellings import NUMBER
from hyperfuse_core.formats.text.tokens import unquoted
from hyperfuse_core.hypergraph import Hypergraph, Record


def read_gmt(source: Source, options: Options) -> Hypergraph:
    """Read each set as a hyperedge, with its name as its id."""
    names: list[str] = []
    sets, lines, records = [], [], {}
    clean = unquoted if '"' in source.text else str.strip
    for number, line in enumerate(source.text.split("\n"), 1):
        if not line.strip() or (line.startswith("#") and "\t" not in line.rstrip()):
            continue
        name, *fields = map(clean, line.split("\t"))
        if not name or not fields:
            raise InputError(
                f"Line {number} must hold a name, a description and members, between tabs, not {brief(line)}."
            )
        if fields[0].lower() not in ("", "na"):
            records[len(names)] = Record(attrs={"description": fields[0]})
        names.append(name)
        sets.append(list(filter(None, fields[1:])))
        lines.append(number)
    if "," in source.text and any(sets) and all(_has_weight(member) for each in sets for member in each):
        source.assume("Each member ends in a comma and a number, which was left out as a weight.")
        sets = [[member.rpartition(",")[0] for member in each] for each in sets]
    return from_sets(names, sets, lines, records, "GMT gene sets", source.assume)


def _has_weight(member: str) -> bool:
    gene, _, weight = member.rpartition(",")
    return bool(gene and NUMBER.fullmatch(weight))


FORMATS = [Format(name="gmt", title="GMT gene sets", read=read_gmt, extensions=(".gmt",))]
