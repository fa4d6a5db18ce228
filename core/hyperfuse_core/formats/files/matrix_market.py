"""Matrix Market files, as an incidence matrix, through `scipy.io`."""

import io
import re

import numpy as np

from hyperfuse_core import limits
from hyperfuse_core.errors import InputError, brief, refusing
from hyperfuse_core.formats.builder import assembled, grouped, numbered_ids
from hyperfuse_core.formats.registry import reads
from hyperfuse_core.formats.text.decoding import line_at
from hyperfuse_core.formats.text.source import Source
from hyperfuse_core.formats.text.spellings import NUMBER
from hyperfuse_core.formats.text.tokens import without_comments
from hyperfuse_core.hypergraph import Hypergraph

_BANNER = re.compile(
    r"\s*%%?MatrixMarket[ \t]+matrix[ \t]+(coordinate|array)[ \t]+(pattern|integer|real|double|complex)"
    r"[ \t]+(general|symmetric|skew-symmetric|hermitian)[ \t]*\n",
    re.IGNORECASE | re.ASCII,
)
_INDEX = "[0-9]{1,18}"
_VALUES = {"pattern": [], "integer": ["-?[0-9]{1,18}"], "complex": [NUMBER.pattern] * 2}


def _resembles(source: Source) -> bool:
    return bool(re.match(r"\s*%%?MatrixMarket\s", source.head, re.IGNORECASE))


@reads("mtx", "Matrix Market", ".mtx", ".mm", options=("edges_in", "encoding"), resembles=_resembles)
def read_matrix_market(source: Source) -> Hypergraph:
    """Read a hyperedge from each row, or from each column. Entries that are all counts are multiplicities."""
    from scipy.io import mmread
    from scipy.sparse import coo_array

    text, size_line = _for_scipy(source.text)
    with refusing("This is not a valid Matrix Market file"):
        matrix = coo_array(mmread(io.BytesIO(text.encode()), spmatrix=False))
    by_rows = source.options.edges_in != "columns"
    matrix = matrix if by_rows else matrix.T
    vertex_ids = numbered_ids(matrix.shape[1], matrix.nnz, size_line)
    edge_count = len(numbered_ids(matrix.shape[0], matrix.nnz, size_line, "hyperedges"))
    matrix.sum_duplicates()
    matrix.eliminate_zeros()
    values, counts = matrix.data, None
    if "pattern" not in text[: text.index("\n")]:
        counts = values.real.clip(0, limits.MAX_MULTIPLICITY).round().astype(np.int64)
        for at in np.flatnonzero(counts != values)[:1]:
            counts = None
            source.assume(
                f"Some entries, such as {values[at]:g}, are not whole numbers from 0 to"
                f" {limits.MAX_MULTIPLICITY:,}. So each entry but 0 is one membership, without its value."
            )
    if counts is not None and counts.max(initial=0) > 1:
        source.assume(f"Entries were read as multiplicities: {counts.max():,} is a member that often.")
    description = f"Matrix Market, a {'row' if by_rows else 'column'} a hyperedge"
    return assembled(description, vertex_ids, grouped(matrix.row, matrix.col, edge_count, counts))


def _for_scipy(text: str) -> tuple[str, int]:
    """Return the text as SciPy takes it, and the number of the line of sizes.

    SciPy reads past a malformed number, and allocates whatever the sizes declare, so both are checked here.
    """
    banner = _BANNER.match(text)
    if banner is None:
        raise InputError("Line 1 must be a banner like '%%MatrixMarket matrix coordinate pattern general'.")
    shape, field, symmetry = map(str.lower, banner.groups())
    if shape == "array" and field == "pattern":
        raise InputError("Line 1 declares a pattern, which only a coordinate matrix can be.")
    body = without_comments(text, "%")[0]
    sizes = re.match(rf"\s*+((?:{_INDEX}[ \t]+){{{1 + (shape == 'coordinate')}}}{_INDEX})[ \t]*\n", body)
    size_line = line_at(body, len(body) - len(body.lstrip()))
    if sizes is None:
        raise InputError(f"Line {size_line} must hold the numbers of rows, columns and (if sparse) entries.")
    rows, columns, *declared = map(int, sizes[1].split())
    if symmetry != "general" and rows != columns:
        raise InputError(f"Line {size_line} declares a matrix that is not square, though it is {symmetry}.")
    fields = [_INDEX] * (2 * len(declared)) + _VALUES.get(field, [NUMBER.pattern])
    entry = "[ \t]+".join(fields)
    if bad := re.compile(rf"^(?![ \t]*(?:{entry}[ \t]*)?$).+", re.MULTILINE).search(body, sizes.end()):
        raise InputError(
            f"Line {line_at(body, bad.start())} is not an entry of a matrix that is {shape} and {field}:"
            f" {brief(bad[0])}."
        )
    triangle = rows * (rows + (-1 if symmetry == "skew-symmetric" else 1)) // 2
    expected = declared[0] if declared else rows * columns if symmetry == "general" else triangle
    found = sum(1 for _ in re.compile(r"\S.*").finditer(body, sizes.end()))
    if found != expected or not rows * columns:
        raise InputError(
            f"Line {size_line} declares {expected:,} entries of a {rows:,} by {columns:,} matrix, and there"
            f" are {found:,}."
        )
    rest = body[body.index("\n") :].replace("+", "")
    return f"%%MatrixMarket matrix {shape} {field} {symmetry}{rest}", size_line
