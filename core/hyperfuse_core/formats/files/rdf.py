"""RDF, through pyoxigraph: each fact is a hyperedge of its subject, predicate and object.

The parser is given the text alone, so nothing that a file refers to is ever fetched.
"""

import hashlib
import re
from collections.abc import Iterator
from functools import partial
from itertools import accumulate
from typing import Any
from xml.parsers import expat

import numpy as np

from hyperfuse_core import limits
from hyperfuse_core.arrays import numbering
from hyperfuse_core.errors import InputError, require
from hyperfuse_core.formats.builder import assembled
from hyperfuse_core.formats.refusals import is_rdf_xml
from hyperfuse_core.formats.registry import reads
from hyperfuse_core.formats.text.source import Source
from hyperfuse_core.hypergraph import Hypergraph
from hyperfuse_core.messages import option

_BASE = "relative:/"  # against which an IRI like <tea> is resolved, and which its id leaves out
_MOST_ENTITY_LENGTH = 10_000
_TRY_TURTLE = f" For relative IRIs or prefixes, give {option('format', 'turtle')}."
_TURTLE = re.compile(
    r"(?:\s*+#.*+)*+\s*+(?:@(?:prefix|base)\s|(?i:prefix\s+\S*:|base)\s*<"
    r"|(?:<[^\s<>]*>|_:\S+)\s+(?:<[^\s<>]*>|a)\s+\S.*[.;,][ \t]*(?:#.*)?\n)"
)


def read_rdf(source: Source, syntax: str, title: str) -> Hypergraph:
    """Read the file's facts. One that is stated twice is one hyperedge, as a graph is a set of them."""
    rdf = require("pyoxigraph", "rdf")
    text = _safe_xml(source.text) if syntax == "RDF_XML" else _within_depth(source.text)
    terms, quoted = numbering(), 0
    facts: dict[tuple[int, int, int], None] = {}
    try:
        for quad in _quads(rdf.parse(text, getattr(rdf.RdfFormat, syntax), base_iri=_BASE)):
            if quad is not None and isinstance(quad.graph_name, rdf.DefaultGraph):
                facts[terms[quad.subject], terms[quad.predicate], terms[quad.object]] = None
            else:
                quoted += 1
    except (SyntaxError, ValueError, OSError) as error:
        place = f"Line {error.lineno}" if getattr(error, "lineno", None) else "This"  # type: ignore[union-attr]
        reason = re.sub(r"^Parser error .*?: ", "", str(error.args[0]))[:200]
        advice = _TRY_TURTLE if syntax == "N_TRIPLES" else ""
        raise InputError(f"{place} is not {title}: {reason.rstrip('.')}.{advice}") from error
    if not facts:
        raise InputError("There is nothing to frame: it states no fact.")
    if quoted:
        source.assume(
            f"Statements in braces or with variables are no facts, and were left out ({quoted:,} in all)."
        )
    ids = numbering()
    vertices = np.array([ids[id_] for id_ in _ids(list(terms), rdf, source)], np.int32)
    incidence = 3 * np.arange(len(facts) + 1), vertices[np.array(list(facts)).ravel()]
    return assembled(f"{title}, a fact a hyperedge", list(ids), incidence)


def _declare(name: str, title: str, syntax: str, extension: str, **fields: Any) -> None:
    reads(name, title, extension, **fields)(partial(read_rdf, syntax=syntax, title=title))


_declare("ntriples", "N-Triples", "N_TRIPLES", ".nt")
_declare("turtle", "Turtle", "TURTLE", ".ttl", resembles=lambda source: _TURTLE.match(source.head))
_declare("n3", "N3", "N3", ".n3")
_declare("rdfxml", "RDF/XML", "RDF_XML", ".rdf", resembles=is_rdf_xml)


def _quads(parser: Iterator[Any]) -> Iterator[Any]:
    """Yield the parser's quads, and None for each that has one of N3's variables, which RDF has not."""
    while True:
        try:
            yield next(parser)
        except StopIteration:
            return
        except (SyntaxError, ValueError) as error:
            if "variables are not allowed" not in str(error):
                raise
            yield None


def _ids(terms: list[Any], rdf: Any, source: Source) -> list[str]:
    """Return an IRI without brackets, a blank node as `_:label`, and a literal as N-Triples writes it."""
    labels = set(re.findall(r"(?:_:|nodeID=.)([\w.\-·]*[\w\-·])", source.text))
    ids, unlabelled, shortened = [], 0, 0
    for term in terms:
        id_ = term.value.removeprefix(_BASE) if isinstance(term, rdf.NamedNode) else str(term)
        if isinstance(term, rdf.BlankNode) and term.value not in labels:  # the parser's own label is random
            id_ = f"_:[{(unlabelled := unlabelled + 1)}]"
        if limits.id_fault(id_):
            id_, shortened = f"{id_[:200]}... {hashlib.sha256(id_.encode()).hexdigest()}", shortened + 1
        ids.append(id_)
    if shortened:
        source.assume(f"Values too long for an id were cut, and end in their SHA-256 ({shortened:,} in all).")
    return ids


def _within_depth(text: str) -> str:
    """Return the text, unless facts about facts are nested so deeply that the parser would crash."""
    depths = accumulate(1 if mark == "<<(" else -1 for mark in re.findall(r"<<\(|\)>>", text))
    if max(depths, default=0) > limits.MAX_JSON_DEPTH:
        raise InputError(f"Facts are nested deeper than the limit of {limits.MAX_JSON_DEPTH} levels.")
    return text


def _safe_xml(text: str) -> str:
    """Return the text without its XML declaration. Refuses broken XML, and long or external entities."""
    text = re.sub(r"\A\s*<\?xml\s[^>]*>", lambda found: "\n" * found[0].count("\n"), text)
    parser, lengths = expat.ParserCreate(), dict[str, int]()

    def check_entity(name: str, is_parameter: bool, value: str | None, *_: object) -> None:
        inner = sum(lengths.get(each, 0) for each in re.findall(r"&([^&;]+);", value or ""))
        lengths[name] = len(value or "") + inner
        if value is None or lengths[name] > _MOST_ENTITY_LENGTH:
            fault = "refers to another file, which is never fetched" if value is None else "is too long"
            raise InputError(f"Line {parser.CurrentLineNumber} declares an entity that {fault}.")

    parser.EntityDeclHandler = check_entity
    try:
        parser.Parse(text, True)
    except expat.ExpatError as error:
        raise InputError(f"Line {error.lineno} is not XML: {expat.ErrorString(error.code)}.") from error
    return text
