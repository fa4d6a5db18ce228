"""Files that hold no hypergraph, each refused by its name rather than read as an edge list."""

import re

from hyperfuse_core.errors import InputError, brief
from hyperfuse_core.formats.text.line_doubts import AS_PRINTED_LISTS
from hyperfuse_core.formats.text.source import Source
from hyperfuse_core.messages import option

_BINARY = {
    rb"%PDF-\d": "a PDF document. Save its table as CSV",
    rb"7z\xbc\xaf|Rar!\x1a|\x04\x22\x4d\x18": "a 7z, RAR or LZ4 archive. Unpack it first",
    rb"PK\x03\x04": "an office document, but no .xlsx or .ods workbook. Save its table as one, or as CSV",
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a": "a picture, which holds no hypergraph",
    rb"SQLite format 3\0": "an SQLite database. Export a table as CSV",
    rb"\x93NUMPY|\x80[\x02-\x05][\x95\]}(c]": "a NumPy or pickle file. Load it in Python, and pass that",
    rb"\x89HDF|MATLAB \d\.\d MAT": "an HDF5 or MATLAB file. Save it as Parquet or CSV",
    rb"\{\\rtf": "a rich text document. Save it as plain text",
}
_LFS = re.compile(r"\s*version https://\S+/spec/v\d\s+(?:ext-.*\s+)*oid ")
_PROLOGUE = r"(?:\s++|<\?.*?\?>|<!--.*?-->)*+"
_HTML = re.compile(_PROLOGUE + r"<(?:!doctype\s+html|html|head|body|meta|script|table|div)[\s>]", re.I | re.S)
_ROOT = re.compile(_PROLOGUE + r"<(!DOCTYPE|[^\W\d][\w.:-]*+)[\s>]", re.S)
_RDF_NAMESPACE = "http://www.w3.org/1999/02/22-rdf-syntax-ns#"

_OTHER_TEXT = {
    r"\A\s*(?:strict\s+)?(?:di)?graph\b[^\n{]*\s*\{": "a Graphviz graph",
    r"^[ \t]*+graph\s*\[": "a GML graph",
    r"(?i)^\*(?:vertices\s+\d|network\b)": "a Pajek network",
    r"^p (?:cnf|edge|tw|htd|hs|sp|col) \d+ \d+\s*$": "a DIMACS or PACE problem",
    r"\A(?:ply\nformat |C?OFF\s+\d+ \d+ \d|solid\b.*\n\s*facet )": "a PLY, OFF or STL mesh (OBJ is read)",
    r"(?i)^@relation\s": "a Weka ARFF table",
    r"(?i)^(?:create table|insert into)\s+\S+\s*(?:\(|values)|^(?:create|merge|match) \(": "SQL or Cypher",
    r"\A(?:---|%YAML .*)\n(?:- |[\w-]+:\s)": "YAML",
    r"^\[[\w. -]+\]\n[\w.-]+ ?= ?\S": "a TOML or INI file",
    r"\A#! ?/": "a script",
    r"^[ |+:]*-{3,}[ :]*[|+][-|+: ]*$": "a table drawn in text",
    r"\A\W*(?:[45]\d\d:? )?(?:Not Found|Forbidden|Unauthorized|Access Denied)\W*\Z": "a server's error",
    r"^\s*(?:\w+\()?\[.*\s\.\.\.[\s,\]]": "lists that were cut short with ... when they were printed",
    r"[\x01-\x08\x0e-\x19]": "binary data",
}
_CODE = re.compile(r"(?:^| )(?:[=:!+]?=|-+>|--|[{}\[\]])(?: |$)|[{(:]$|\w\(.*\);$|^\s*- \w")
_SENTENCE_END = re.compile(r"[a-z]{2}[.?!](?:\s+[A-Z]|\s*$)")
_SMALL_WORD = re.compile(
    r"\b(?:the|of|and|to|in|is|it|that|this|for|with|are|was|be|as|on|not|you|we|or|an|by|from|has|have)\b"
)


def refuse_other_files(source: Source) -> None:
    """Refuse a file that is plainly something else, whatever its name and the options say."""
    for signature, what in _BINARY.items():
        if re.match(signature, source.data):
            raise InputError(f"This is {what}.")
    if _LFS.match(source.head):
        raise InputError("This is a Git LFS pointer, not the file itself. Fetch that with: git lfs pull")
    if _HTML.match(source.head):
        title = re.search(r"<title[^<>]*>\s*([^<]*[^<\s])", source.head, re.I)
        raise InputError(
            f"This is an HTML page{f', titled {brief(title[1])}' if title else ''}, not data."
            " If it was downloaded, the link may need a sign-in, or lead to a page about the file."
        )
    if is_xml(source) and not is_rdf_xml(source):
        raise InputError("This is XML, which is read only if it is RDF/XML. Convert it to HIF or a table.")


def refuse_other_text(source: Source) -> None:
    """Refuse text in no known format that does not look like an edge list either."""
    head = re.sub(r'"[^"\n]*"', "x", source.head[:20_000])
    lines = [line for line in head.split("\n") if line.strip() and line.lstrip()[0] not in "#%"][:200]
    spaced = [line for line in lines if "\t" not in line.strip()]
    what = next((what for sign, what in _OTHER_TEXT.items() if re.search(sign, head, re.M)), None)
    if what is None and re.search(r"^\s*[\[({](?:np|numpy)\.\w+\(", head, re.M):
        raise InputError(f"These are lists as NumPy prints them. {AS_PRINTED_LISTS}")
    if what is None and 5 * sum(bool(_CODE.search(line[:500])) for line in spaced) > 2 * len(lines):
        what = "code or settings"
    if what is None and 2 * len(spaced) > len(lines) and _is_prose(spaced):
        what = "prose"
    if what:
        raise InputError(
            f"This looks like {what}, not a hypergraph in a known format."
            f" If each line does list a hyperedge's members, give {option('format', 'edgelist')}."
        )


def is_xml(source: Source) -> bool:
    """Return whether the text declares itself XML, or is one element from start to end."""
    if re.match(r"\s*<\?xml\s", source.head):
        return True
    root = _ROOT.match(source.head)
    if root is None:
        return False
    closing = f"</{root[1]}>"
    whole = source.text[-200:].rstrip().endswith(closing) and source.text.count(closing) == 1
    return whole or root[1] == "!DOCTYPE" or source.head.startswith("xmlns", root.end())


def is_rdf_xml(source: Source) -> bool:
    """Return whether the text is XML whose root is RDF's."""
    named = source.extension == ".rdf" or re.search(r"<(?:[\w.-]+:)?RDF\s", source.head)
    return bool(named) and _RDF_NAMESPACE in source.head and is_xml(source)


def _is_prose(lines: list[str]) -> bool:
    """Return whether lines are English sentences: many small words, few capitals, and full stops."""
    text = "\n".join(line for line in lines if not line.isupper())
    words = len(text.split())
    small, ends = len(_SMALL_WORD.findall(text)), len(_SENTENCE_END.findall(text))
    capitals = len(re.findall(r"\b[A-Z]", text))
    return words >= max(8, 3 * capitals) and 6 * small >= words and 100 * ends >= words
