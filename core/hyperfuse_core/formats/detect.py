"""Which format a source is in: by its first bytes, then its name, then its text."""

import re

from hyperfuse_core.errors import InputError
from hyperfuse_core.formats.options import Options
from hyperfuse_core.formats.text.source import Source, extension

BY_EXTENSION = {
    ".csv": "csv",
    ".tsv": "tsv",
    ".xlsx": "xlsx",
    ".xlsm": "xlsx",
    ".parquet": "parquet",
    ".pq": "parquet",
    ".json": "hif",
    ".hif": "hif",
    ".hgr": "hmetis",
    ".hmetis": "hmetis",
    ".obj": "obj",
}
SIMPLICES_NAME = re.compile(r"(.*[-_])(simplices|nverts)(\.txt)(?:\.gz)?", re.IGNORECASE)

_UNREADABLE = {
    rb"\xd0\xcf\x11\xe0": "This is an old or password-protected Excel workbook. Save it as plain .xlsx.",
    rb"BZh\d1AY&SY|\xfd7zXZ|\x28\xb5\x2f\xfd|7z\xbc\xaf": "Only gzip is decompressed. Unpack it first.",
    rb"(?s).{257}ustar[\0 ]": "This is a tar archive. Unpack it, and name a file in it.",
    rb"%PDF-|\x89PNG|\x93NUMPY|SQLite format": "This is not a format that holds a hypergraph as text.",
}
_JSON = re.compile(r'\s*+(?:\{\s*+(?:"[^"]*"\s*:|\})|\[\s*+[\[{])')
_OBJ_VERTEX = re.compile(r"^v +-?\d*\.\d\S* +[-.\d]\S* +[-.\d]", re.MULTILINE)


def detect_format(source: Source, options: Options) -> str:
    """One of `FORMATS`. JSON is "hif" until its keys are known."""
    if source.data.startswith(b"PK\x03\x04"):
        return "xlsx"
    if source.data.startswith(b"PAR1\x15"):
        return "parquet"
    for signature, reason in _UNREADABLE.items():
        if re.match(signature, source.data):
            raise InputError(reason)
    if SIMPLICES_NAME.fullmatch(source.name):
        return "simplices"
    if named := BY_EXTENSION.get(extension(source.name)):
        return named
    if _JSON.match(source.text):
        return "hif"
    if _OBJ_VERTEX.search(source.text[:10_000]) and "\nf " in source.text:
        return "obj"
    return "csv" if options.layout else "edgelist"
