"""Facts of three members written in each format, for the benchmark of reading."""

import io
import json
import zipfile
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import chain
from urllib.parse import quote

Facts = Iterable[list[str]]

_RDF = "http://www.w3.org/1999/02/22-rdf-syntax-ns#"


def _names(facts: Facts) -> Iterator[list[str]]:
    """Yield each fact with ids that XML and Turtle take as names."""
    return (["v" + quote(id_, safe="").replace("%", "_").replace(".", "-") for id_ in fact] for fact in facts)


def _edgelist(facts: Facts) -> Iterator[str]:
    return ("\t".join(fact) + "\n" for fact in facts)


def _csv(facts: Facts) -> Iterator[str]:
    return (",".join(fact) + "\n" for fact in chain([["head", "relation", "tail"]], facts))


def _hif(facts: Facts) -> Iterator[str]:
    yield '{"incidences": ['
    for edge, fact in enumerate(facts):
        yield "," * (edge > 0) + json.dumps([{"edge": edge, "node": vertex} for vertex in fact])[1:-1]
    yield "]}"


def _counted(header: str, line: str, facts: Facts) -> Iterator[str]:
    numbers: dict[str, int] = {}
    rows = ([numbers.setdefault(id_, len(numbers) + 1) for id_ in fact] for fact in facts)
    lines = [line.format(*row, edge=edge) for edge, row in enumerate(rows, 1)]
    yield header.format(edges=len(lines), vertices=len(numbers), pins=3 * len(lines))
    yield from lines


def _lines(start: str, line: str, end: str, facts: Facts) -> Iterator[str]:
    yield start
    yield from (line.format(*fact, edge=edge) for edge, fact in enumerate(_names(facts)))
    yield end


def _hypergraphx(facts: Facts) -> Iterator[str]:
    edges = ({"type": "edge", "interaction": fact, "metadata": {}} for fact in facts)
    yield json.dumps([{"hypergraph_type": "Hypergraph"}, *edges])


def _ods(facts: Facts) -> bytes:
    prefixes = ("office", "table", "text")
    spaces = " ".join(f'xmlns:{each}="urn:oasis:names:tc:opendocument:xmlns:{each}:1.0"' for each in prefixes)
    cells = "<table:table-cell><text:p>{}</text:p></table:table-cell>" * 3
    row = f"<table:table-row>{cells}</table:table-row>"
    start = f"<office:document-content {spaces}><table:table>{row.format(*'abc')}"
    with zipfile.ZipFile(stream := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(
            "content.xml", "".join(_lines(start, row, "</table:table></office:document-content>", facts))
        )
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
    return stream.getvalue()


def _xls(facts: Facts) -> bytes:
    import xlwt

    book = xlwt.Workbook()
    sheet = book.add_sheet("facts")
    for row, fact in enumerate([["a", "b", "c"], *facts]):
        for column, id_ in enumerate(fact):
            sheet.write(row, column, id_)
    book.save(stream := io.BytesIO())
    return stream.getvalue()


_TURTLE = partial(_lines, "@prefix : <urn:x:> .\n", ":{} :{} :{} .\n", "")

WRITERS: dict[str, Callable[[Facts], Iterable[str] | bytes]] = {
    "edgelist": _edgelist,
    "csv": _csv,
    "hmetis": partial(_counted, "{edges} {vertices}\n", "{} {} {}\n"),
    "hif": _hif,
    "mtx": partial(
        _counted,
        "%%MatrixMarket matrix coordinate pattern general\n{edges} {vertices} {pins}\n",
        "{edge} {}\n{edge} {}\n{edge} {}\n",
    ),
    "patoh": partial(_counted, "1 {vertices} {edges} {pins}\n", "{} {} {}\n"),
    "hgf": partial(_counted, "{vertices} {edges}\n", "{}=true {}=true {}=true\n"),
    "gmt": partial(_lines, "", "S{edge}\tna\t{}\t{}\t{}\n", ""),
    "hyperbench": partial(_lines, "", "E{edge}({}, {}, {}).\n", ""),
    "hypergraphx": _hypergraphx,
    "json": lambda facts: [json.dumps(list(facts))],
    "jsonl": lambda facts: (json.dumps(fact) + "\n" for fact in facts),
    "ntriples": partial(_lines, "", "<urn:x:{}> <urn:x:{}> <urn:x:{}> .\n", ""),
    "turtle": _TURTLE,
    "n3": _TURTLE,
    "rdfxml": partial(
        _lines,
        f'<r:RDF xmlns:r="{_RDF}" xmlns="urn:x:">\n',
        '<r:Description r:about="urn:x:{}"><{} r:resource="urn:x:{}"/></r:Description>\n',
        "</r:RDF>",
    ),
    "ods": _ods,
    "xls": _xls,
}
