"""How the commands spell the options that an error or a note names."""

import logging
import shlex

from hyperfuse_core.errors import message_of
from hyperfuse_core.messages import Message, NamedOption

_FLAGS = {
    "edge_size": "--size",
    "env_file": "hyperfuse --env-file",  # it comes before the command
    "parameters": "--param NAME=VALUE",
}


def as_flag(named: NamedOption) -> str:
    """Spell an option as it is typed: `--min-size 2`, `--distinct` or `--no-header`."""
    flag = _FLAGS.get(named.name) or f"--{named.name.replace('_', '-')}"
    if named.value is None or isinstance(named.value, bool):
        return f"--no-{flag[2:]}" if named.value is False else flag
    return f"{flag} {shlex.quote(str(named.value))}"


def with_flags(text: str | BaseException) -> str:
    """Return a note, or an error's message, with its options spelled as flags."""
    return (message_of(text) if isinstance(text, BaseException) else Message(text)).spelled(as_flag)


def spell_record(record: logging.LogRecord) -> bool:
    """A logging filter that spells the options in a record's message and arguments as flags."""
    if isinstance(record.msg, str):
        record.msg = with_flags(record.msg)
    if isinstance(record.args, tuple):
        record.args = tuple(
            with_flags(each) if isinstance(each, Message | BaseException) else each for each in record.args
        )
    return True
