"""The upload form, whose reading options come from the core's registry, and the reading of its file."""

from io import BytesIO
from typing import TYPE_CHECKING, Any, Literal

from fastapi import UploadFile
from pydantic import BaseModel, ConfigDict, Field, computed_field, create_model
from pydantic.alias_generators import to_camel

from hyperfuse.store.db.reports import Result
from hyperfuse.web.context import MAX_INTEGER
from hyperfuse.web.notes import Note, note
from hyperfuse_core.formats.options import OPTIONS
from hyperfuse_core.formats.read import read
from hyperfuse_core.formats.registry import option_help
from hyperfuse_core.framing.options import DEFAULT_MIN_SIZE, Sizes, size_advice
from hyperfuse_core.hypergraph import Hypergraph


class ReadingReport(Result):
    description: str = Field(examples=["edge list, comma-separated"])
    notes: list[Note] = Field(description="What had to be assumed, or may not be what was meant.")

    @computed_field(description="The text of each note.")  # type: ignore[prop-decorator]
    @property
    def assumptions(self) -> list[str]:
        return [each.text for each in self.notes]


def _reading_fields() -> dict[str, Any]:
    return {
        name: (bool if each.type is bool else str | None, Field(each.default, description=option_help(name)))
        for name, each in OPTIONS.items()
    }


if TYPE_CHECKING:
    ReadingFields = BaseModel
else:
    ReadingFields = create_model("ReadingFields", **_reading_fields())


class FileForm(ReadingFields):
    """A file, and the options of `hyperfuse load` for reading it. An empty field counts as absent."""

    model_config = ConfigDict(extra="forbid", alias_generator=to_camel)

    file: UploadFile
    min_size: int | None = Field(None, ge=2, le=MAX_INTEGER, description="The least edge size to frame.")
    sizes: Sizes | None = Field(None, description="Frame each edge size apart, or all together.")
    name_property: str | None = Field(None, description="The attribute to show as a vertex's name.")

    def opened(self) -> BytesIO:
        file = BytesIO(self.file.file.read())
        file.name = self.file.filename or "the file"
        return file

    def reading_options(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in OPTIONS if getattr(self, name) != ""}

    def read(self) -> tuple[Hypergraph, ReadingReport]:
        hypergraph = read(self.opened(), **self.reading_options())
        assert hypergraph.reading is not None
        advice = size_advice(hypergraph, self.min_size or DEFAULT_MIN_SIZE)
        notes = [note(text) for text in (*hypergraph.reading.assumptions, advice) if text]
        return hypergraph, ReadingReport(description=hypergraph.reading.description, notes=notes)


class LoadForm(FileForm):
    name: str = Field(min_length=1)
    mode: Literal["create", "append", "upsert", "replace"] = "create"
