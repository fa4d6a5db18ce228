"""Stata's .dta files. Values keep their codes, not their labels, and `.` and `.a` to `.z` are null."""

from functools import partial
from pathlib import Path
from typing import Any

from hyperfuse_core.errors import InputError
from hyperfuse_core.formats.dataframe import LazyColumns
from hyperfuse_core.formats.tables.arrow_cells import Cells


def is_stata(path: str) -> bool:
    return Path(path).suffix.lower() == ".dta"


def stata_columns(path: str) -> LazyColumns:
    """Return the columns, each read only when it is used: a survey may have thousands."""

    def cells(name: str) -> Cells:
        return read_stata(path, usecols=[name])[name]

    return [(name, partial(cells, name)) for name in read_stata(path, metadataonly=True)]


def read_stata(path: str, **choice: Any) -> dict[str, Cells]:
    """Return all columns, or the `choice` of them that pyreadstat's options make."""
    import pyarrow
    import pyreadstat

    try:
        with Path(path).open("rb") as file:
            columns, _ = pyreadstat.read_dta(file, output_format="dict", **choice)
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}.") from error
    except (pyreadstat.ReadstatError, pyreadstat.PyreadstatError, ValueError, OverflowError) as error:
        raise InputError(f"{path}: This cannot be read as a Stata file: {error}.") from error
    return {name: pyarrow.chunked_array([pyarrow.array(cells)]) for name, cells in columns.items()}
