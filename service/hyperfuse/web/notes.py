"""Notes and errors as HTTP clients get them, with options spelled as form fields and query parameters."""

import json

from pydantic import Field
from pydantic.alias_generators import to_camel

from hyperfuse.store.db.reports import Result
from hyperfuse_core.messages import Message, NamedOption

_MODES = ("append", "upsert", "replace")  # switches in Python, and values of the field `mode` here


class SuggestedOption(Result):
    name: str = Field(description="A form field or query parameter.", examples=["minSize"])
    value: str | bool | int | None = Field(description="Null if the message suggests no value.")


class Note(Result):
    text: str
    options: list[SuggestedOption] = Field(description="The options that the text names.")


def note(text: str) -> Note:
    """Spell the options of a `Message` for HTTP, and list them.

    >>> from hyperfuse_core.messages import option
    >>> note(Message(f"Give {option('edge_column')} or {option('header', False)}.")).text
    'Give `edgeColumn` or `header=false`.'
    """
    message = Message(text)
    options = list(map(_suggested, dict.fromkeys(message.options)))
    return Note(text=message.spelled(_spelled), options=options)


def _suggested(named: NamedOption) -> SuggestedOption:
    if named.name in _MODES:
        return SuggestedOption(name="mode", value=named.name)
    return SuggestedOption(name=to_camel(named.name), value=named.value)


def _spelled(named: NamedOption) -> str:
    field = _suggested(named)
    if field.value is None:
        return f"`{field.name}`"
    return f"`{field.name}={field.value if isinstance(field.value, str) else json.dumps(field.value)}`"
