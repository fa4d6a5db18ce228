"""Tables whose log says which of their Parquet parts count. Reading all parts would be a wrong answer."""

from collections.abc import Sequence
from fnmatch import fnmatchcase
from pathlib import Path

from hyperfuse_core.errors import InputError

_LOGS = {  # by what the table's folder holds
    "_delta_log": "a Delta table",
    ".hoodie": "a Hudi table",
    "metadata/[v0-9]*.metadata.json*": "an Iceberg table",
    "metadata/snap-*.avro": "an Iceberg table",
    "_spark_metadata": "a Spark stream's output",
}


def log_among(paths: Sequence[str]) -> str | None:
    """Return the kind of table whose log is among the paths in an archive, if any is."""
    found = (kind for log, kind in _LOGS.items() for path in paths if fnmatchcase(f"/{path}/", f"*/{log}/*"))
    return next(found, None)


def enclosing_log(folder: Path) -> str | None:
    """Return the kind of table with a log that a folder is, or lies within."""
    folders = folder.resolve(), *folder.resolve().parents
    return next((kind for each in folders for log, kind in _LOGS.items() if any(each.glob(log))), None)


def refuse_logged_table(kind: str | None) -> None:
    """Refuse a table of this kind, if it is of one."""
    if kind:
        raise InputError(
            f"This belongs to {kind}, whose log says which parts count, and hyperfuse does not follow it."
            " Read it with its own library; then pass the table in Python, or save it as one Parquet file."
        )
