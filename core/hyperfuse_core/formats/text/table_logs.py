"""Tables whose log says which of their Parquet parts count. Reading all parts would be a wrong answer."""

import os
import re
from collections.abc import Iterable
from pathlib import Path

from hyperfuse_core.errors import InputError

_LOGS = {  # by a path within the table's folder
    r"_delta_log": "a Delta table",
    r"\.hoodie(?:_partition_metadata.*)?": "a Hudi table",
    r"metadata/[^/]*\.metadata\.json(?:\.gz)?": "an Iceberg table",
    r"_spark_metadata": "a Spark stream's output",
}


def log_among(paths: Iterable[str]) -> str | None:
    """Return the kind of table whose log is among these paths, if any is."""
    lines = "\n".join(paths)
    return next((kind for log, kind in _LOGS.items() if re.search(rf"(?m)(?:^|/){log}(?:/|$)", lines)), None)


def enclosing_log(folder: Path) -> str | None:
    """Return the kind of table with a log that a folder is, or lies within."""
    for each in (folder, *folder.parents):
        logs = [
            name for name in ("_delta_log", ".hoodie", "_spark_metadata") if os.access(each / name, os.F_OK)
        ]
        if os.access(each / "metadata", os.R_OK):
            logs += [f"metadata/{path.name}" for path in each.glob("metadata/*.metadata.json*")]
        if kind := log_among(logs):
            return kind
    return None


def logged_table_error(kind: str) -> InputError:
    """Return the refusal of such a table."""
    return InputError(
        f"This belongs to {kind}, whose log says which parts count, and hyperfuse does not follow it. Read it"
        " with its own library; then pass the table in Python, or save it as one Parquet file."
    )
