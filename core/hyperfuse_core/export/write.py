"""From a hypergraph, or its frames, to a file."""

import gzip
import json
import os
import sys
import warnings
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from hyperfuse_core.errors import InputError
from hyperfuse_core.export.flatten import frames_hypergraph
from hyperfuse_core.formats.files.columnar import parquet_bytes
from hyperfuse_core.formats.files.delimited import delimited_bytes
from hyperfuse_core.formats.files.edgelist import edge_lines
from hyperfuse_core.formats.files.hif import hif_bytes
from hyperfuse_core.formats.files.xlsx import xlsx_bytes
from hyperfuse_core.formats.options import checked_choice
from hyperfuse_core.formats.tables.arrow_cells import Cells, python_cells
from hyperfuse_core.formats.tables.membership_rows import membership_table
from hyperfuse_core.formats.text.atomic import replacing
from hyperfuse_core.framing.frame_list import Frames, class_table
from hyperfuse_core.hypergraph import Annotations, Hypergraph
from hyperfuse_core.limits import check_storable, json_fault

_BY_EXTENSION = {
    ".json": "hif",
    ".hif": "hif",
    ".txt": "edgelist",
    ".edgelist": "edgelist",
    ".csv": "csv",
    ".tsv": "tsv",
    ".xlsx": "xlsx",
    ".parquet": "parquet",
    ".pq": "parquet",
}
WRITABLE = tuple(dict.fromkeys(_BY_EXTENSION.values()))


class LeftOutWarning(UserWarning):
    """The file was written, without something that its format has no place for."""


def write(data: Hypergraph | Frames, path: str | os.PathLike[str], *, format: str | None = None) -> None:
    """Write a hypergraph or its frames, replacing any file at `path` in one step.

    In a table format, frames are written as a row for each vertex, with its class.

    Parameters
    ----------
    data : a hypergraph, or its frames.
    path : where to write. Its extension gives the format, and `.gz` compresses. "-" is standard output.
    format : "hif", "edgelist", "csv", "tsv", "xlsx" or "parquet". On standard output the default is "hif".

    Raises
    ------
    InputError : the format is unknown, it cannot carry some id unchanged, or the path cannot be written.

    Examples
    --------
    >>> import hyperfuse, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     write(Hypergraph.from_edges({"monday": ["tea", "milk"]}), f"{folder}/trips.json.gz")
    ...     dict(hyperfuse.read(f"{folder}/trips.json.gz").edges())
    {'monday': ['tea', 'milk']}
    """
    _save(to_bytes(data, output_format(path, format)), path)


def write_table(columns: Mapping[str, Cells], path: str | os.PathLike[str]) -> None:
    """Write named columns as `write` does, in the table format that the path's extension gives."""
    _save(_table_bytes(columns, "csv" if path == "-" else output_format(path)), path)


def output_format(path: str | os.PathLike[str], format: str | None = None) -> str:
    """Return the format that `write` would use, so that a wrong name can be refused before long work.

    >>> output_format("Classes.CSV.gz")
    'csv'
    """
    if format is not None:
        return checked_choice("format", format, WRITABLE)
    extension = Path(os.fspath(path).lower().removesuffix(".gz")).suffix
    if found := "hif" if path == "-" else _BY_EXTENSION.get(extension):
        return found
    raise InputError(
        f"The name {path} gives no format to write. End it in one of {', '.join(_BY_EXTENSION)}."
    )


def to_bytes(data: Hypergraph | Frames, format: str) -> bytes:
    r"""Return what `write` would put in a file of this format.

    >>> to_bytes(Hypergraph.from_edges([["green tea", "milk"]]), "edgelist")
    b'"green tea"\tmilk\n'
    """
    format = checked_choice("format", format, WRITABLE)
    if not isinstance(data, Hypergraph | Frames):
        raise InputError(f"Expected a Hypergraph or its Frames, not a {type(data).__name__}.")
    if format == "hif":
        return hif_bytes(frames_hypergraph(data) if isinstance(data, Frames) else data)
    # These formats hold no attributes, so one that JSON could not hold, such as NaN, does not matter.
    check_storable(replace(data.hypergraph if isinstance(data, Frames) else data, annotations=Annotations()))
    _warn_of_losses(data, format)
    if format == "edgelist":
        return (_frames_text(data) if isinstance(data, Frames) else "".join(edge_lines(data))).encode()
    return _table_bytes(_class_columns(data) if isinstance(data, Frames) else membership_table(data), format)


def _table_bytes(columns: Mapping[str, Cells], format: str) -> bytes:
    if format == "parquet":
        return parquet_bytes(columns)
    lists = {name: python_cells(cells) for name, cells in columns.items()}
    if format not in ("csv", "tsv", "xlsx"):
        raise InputError(f"A table is written as .csv, .tsv, .xlsx or .parquet, not as {format}.")
    return xlsx_bytes(lists) if format == "xlsx" else delimited_bytes(lists, "," if format == "csv" else "\t")


def _save(content: bytes, path: str | os.PathLike[str]) -> None:
    if path == "-":
        sys.stdout.flush()
        sys.stdout.buffer.write(content)
        sys.stdout.buffer.flush()
    else:
        with replacing(Path(path)) as file:
            file.write(gzip.compress(content, 6, mtime=0) if str(path).lower().endswith(".gz") else content)


def _class_columns(result: Frames) -> dict[str, list[Any]]:
    """Return the class table, with the rank of each row's frame."""
    columns = class_table(result)
    if fault := json_fault(columns.get("name")):
        raise InputError(f"A vertex's name cannot be written: {fault}.")
    ranks = {number: result[number].rank for number in set(columns["frame"])}
    return {**columns, "rank": list(map(ranks.__getitem__, columns["frame"]))}


def _frames_text(result: Frames) -> str:
    """Return an edge list over class numbers, with members and weights in comment lines."""
    hypergraph = frames_hypergraph(result)
    classes, edges = hypergraph.annotations.vertices, hypergraph.annotations.edges
    frames = {record["attrs"]["frame"]: record["attrs"] for record in classes.values()}
    lines = [
        f"# frame {at}: edge size {each['edgeSize']}, rank {each['rank']}\n" for at, each in frames.items()
    ]
    lines += [
        f"# class {at}: {json.dumps(record['attrs']['members'], ensure_ascii=False)}\n"
        for at, record in classes.items()
    ]
    for record, line in zip(edges.values(), edge_lines(hypergraph), strict=True):
        lines.append(f"# frame {record['attrs']['frame']}, weight {record['weight']}\n{line}")
    return "".join(lines)


def _warn_of_losses(data: Hypergraph | Frames, format: str) -> None:
    if isinstance(data, Frames):
        losses = {"the components that were too large to frame": any(frame.error for frame in data)}
    else:
        notes, lines = data.annotations, format == "edgelist"
        losses = {
            "isolated vertices": lines and len(np.unique(data.members)) < data.vertex_count,
            "empty hyperedges": lines and not np.diff(data.offsets).all(),
            "hyperedge ids": lines and not data.automatic_edge_ids,
            "attributes": any((notes.vertices, notes.edges, notes.memberships, notes.metadata)),
        }
    if lost := [name for name, happens in losses.items() if happens]:
        message = f"The {format} file leaves out {', '.join(lost)}. HIF (.json) records them."
        warnings.warn(message, LeftOutWarning, stacklevel=4)
