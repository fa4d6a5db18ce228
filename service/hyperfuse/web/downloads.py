"""Answers that a browser saves as a file."""

import re
from collections.abc import Iterable, Sequence
from typing import Annotated, Any, Literal
from urllib.parse import quote

from fastapi import Query, Response

from hyperfuse.store.views.values import as_csv

JsonOrCsv = Annotated[Literal["json", "csv"], Query(alias="format")]
ALSO_CSV: dict[int | str, dict[str, Any]] = {200: {"content": {"text/csv": {}}}}


def download(name: str, content: bytes, media_type: str) -> Response:
    """The file's name loses any folder, and is sent in ASCII for old clients and in full for the rest."""
    full = re.sub(r"[/\\]|^\.", "_", name)
    plain = re.sub(r"[^A-Za-z0-9._-]", "_", full)
    disposition = f"attachment; filename=\"{plain}\"; filename*=UTF-8''{quote(full, safe='')}"
    return Response(content, media_type=media_type, headers={"Content-Disposition": disposition})


def csv_download(stem: str, columns: Sequence[str], rows: Iterable[Iterable[Any]]) -> Response:
    return download(f"{stem}.csv", as_csv(columns, rows).encode(), "text/csv")
