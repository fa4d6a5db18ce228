"""A small valid file in each format that is one file."""

from tests.core.formats.helpers import feather, old_workbook, open_document, open_sheet, parquet, workbook

_RDF = "http://www.w3.org/1999/02/22-rdf-syntax-ns#"

SAMPLES = {
    "edgelist": b'# trips\na,b,"c d"\na,b,e\n1,2,3\n',
    "csv": b'hyperedge,vertex,multiplicity\ne,"u v",2\ne,w,1\n',
    "tsv": b"Title\n\na\tb\tc\nu\tv\tw\nu\t\t0.5\n",
    "hif": b'{"nodes":[{"node":1,"attrs":{"a":[1]}}],"incidences":[{"edge":"e","node":1,"weight":2}]}',
    "xgi": b'{"node-data":{"a":{}},"edge-dict":{"e":["a",1]}}',
    "hypergraphx": b'[{"hypergraph_type":"DirectedHypergraph"},{"type":"node","idx":1,"metadata":{"a":1}},'
    b'{"type":"edge","interaction":[[1],[2,"x"]],"metadata":{"weight":2}}]',
    "json": b'{"e": ["a", 1], "f": ["a", "b", 2.0]}',
    "jsonl": b'{"id": 1, "of": ["a", "b"]}\n{"id": 2, "of": ["a"], "n": 0.5}\n',
    "hmetis": b"2 3 11\n5 1 2\n6 2 3\n1\n2\n3\n",
    "patoh": b"% nets\n0 3 2 4 3 2\n5 0 1\n6 1 2\n1 2 3 4 5 6\n",
    "hgf": b'"""note"""\n3 3\n1=true 2=2.5\n\n2=1//2 3=1\n',
    "mtx": b"%%MatrixMarket matrix coordinate real symmetric\n% note\n3 3 3\n1 1 1.0\n2 1 2e0\n3 2 1\n",
    "gmt": b"S1\tna\ta\tb\nS2\tmore\ta\tc\t\n",
    "hyperbench": b"% query\nE1 (a, b),\nE2(b,\n c, d).\n",
    "obj": b"v 0.0 0 0\nv 0 0 1\nv 0 1 0\nf 1/1 2 -1\n",
    "ntriples": b'<urn:a> <urn:b> "c\\u00e9"@fr .\n_:x <urn:b> <urn:a> .\n',
    "turtle": b'@prefix x: <urn:x:> .\nx:a x:b [ x:c 1.5, ("d") ] ; a x:e .\n',
    "n3": b"@prefix x: <urn:x:> .\nx:a x:b x:c .\n{ ?s x:b x:c } => { ?s x:d x:e } .\n",
    "rdfxml": f'<?xml version="1.0"?>\n<!DOCTYPE r:RDF [<!ENTITY x "urn:x:">]>\n<r:RDF xmlns:r="{_RDF}"'
    ' xmlns:x="urn:x:"><r:Description r:about="&x;a"><x:b>c</x:b></r:Description></r:RDF>'.encode(),
    "xlsx": workbook(one=[["a", "b", "c"], [1, "x", 2.5]]),
    "xls": old_workbook([["a", "b", "c"], [1, "x", 2.5], [None, "y", True]], [(1, 2, 0, 0)]),
    "ods": open_document(open_sheet([["a", "b"], ["u", 'v<text:s text:c="2"/>w']])),
    "spmf": b"@CONVERTED_FROM_TEXT\n@ITEM=1=green tea\n1 2 3\n# a comment\n2 3\n",
    "feather": feather(a=[1, 2], b=["x", None], c=[["y"], []]),
    "parquet": parquet(a=[1, 2], b=["x", None], c=[["y"], []]),
}
