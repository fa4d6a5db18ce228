"""From an uploaded file and its form fields to a hypergraph, and how it was read."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from io import BytesIO
from typing import Literal

from fastapi import UploadFile
from pydantic import BaseModel, ConfigDict, Field

from hyperfuse.store.db.reports import Result
from hyperfuse.web.context import MAX_INTEGER
from hyperfuse_core.errors import InputError
from hyperfuse_core.formats.options import FORMATS
from hyperfuse_core.formats.read import read
from hyperfuse_core.framing.layers import DEFAULT_MIN_SIZE, size_advice
from hyperfuse_core.hypergraph import Hypergraph

# The core's messages name the command line's flags.
_FIELDS = {
    "--append": "mode=append",
    "--replace": "mode=replace",
    "--no-header": "header=false",
    "--edge-column": "edgeColumn",
    "--vertex-column": "vertexColumn",
    "--min-size": "minSize",
    **{f"--{name}": name for name in ("format", "columns", "sheet", "delimiter", "encoding")},
}
_FLAG = re.compile(rf"(?<![\w'-])({'|'.join(_FIELDS)})\b")


class Reading(Result):
    description: str = Field(examples=["edge list, comma-separated"])
    assumptions: list[str] = Field(description="What had to be assumed, or may not be what was meant.")


class FileForm(BaseModel):
    """A file, and the options of `hyperfuse load` for reading it."""

    model_config = ConfigDict(extra="forbid")

    file: UploadFile
    format: str | None = Field(None, description=f"One of {', '.join(FORMATS)}. If absent, it is detected.")
    columns: str | None = Field(None, description="A row is a hyperedge over these columns: `a,b,c`.")
    edge_column: str | None = Field(None, alias="edgeColumn", description="A row is a membership.")
    vertex_column: str | None = Field(None, alias="vertexColumn")
    header: bool = True
    sheet: str | None = None
    delimiter: str | None = None
    encoding: str | None = None
    min_size: int | None = Field(None, alias="minSize", ge=2, le=MAX_INTEGER)

    def read(self) -> tuple[Hypergraph, Reading]:
        file = BytesIO(self.file.file.read())
        file.name = self.file.filename or "the file"
        options = self.model_dump(include=FileForm.model_fields.keys() - {"file", "min_size"})
        with naming_fields():
            hypergraph = read(file, **{name: value for name, value in options.items() if value != ""})
        assert hypergraph.reading is not None
        advice = size_advice(hypergraph, self.min_size or DEFAULT_MIN_SIZE)
        notes = [_as_fields(note) for note in (*hypergraph.reading.assumptions, advice) if note]
        return hypergraph, Reading(description=hypergraph.reading.description, assumptions=notes)


class LoadForm(FileForm):
    name: str = Field(min_length=1)
    mode: Literal["create", "append", "replace"] = "create"


@contextmanager
def naming_fields() -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise type(error)(_as_fields(str(error))) from error


def _as_fields(message: str) -> str:
    return _FLAG.sub(lambda flag: f"`{_FIELDS[flag[1]]}`", message)
