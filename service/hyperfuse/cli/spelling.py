"""How the commands spell the options that an error or a note names."""

import shlex

from hyperfuse_core.messages import NamedOption

_RENAMED = {"edge_size": "size"}


def as_flag(named: NamedOption) -> str:
    """Spell an option as it is typed: `--min-size 2`, `--distinct` or `--no-header`."""
    flag = _RENAMED.get(named.name, named.name).replace("_", "-")
    if named.value is None or isinstance(named.value, bool):
        return f"--no-{flag}" if named.value is False else f"--{flag}"
    return f"--{flag} {shlex.quote(str(named.value))}"
