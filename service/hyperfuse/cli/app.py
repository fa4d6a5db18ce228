"""The `hyperfuse` command: its subcommands, and how errors become messages and exit statuses."""

import atexit
import errno
import gc
import sys
from collections.abc import Callable, Container
from typing import Annotated, NoReturn

import typer

from hyperfuse.cli import inputs
from hyperfuse.cli.commands import (
    classes,
    db,
    demo,
    effects,
    follow,
    frame,
    load,
    look,
    maintain,
    paper,
    query,
    serve,
)
from hyperfuse.cli.flag_groups import ReadingCommand, with_flag_groups
from hyperfuse.cli.output import print_message, showing_progress_and_warnings
from hyperfuse.cli.spelling import with_flags
from hyperfuse.cli.streams import close_output_if_broken, set_output_encoding
from hyperfuse_core.errors import HyperfuseError, InputError
from hyperfuse_core.progress import interruptible

_INTERRUPTED = 130

# In the order of the help. Each is named as its function is.
_COMMANDS: tuple[Callable[..., None], ...] = (
    *(demo.demo, frame.frame, classes.classes, paper.explain, paper.essential, effects.effects),
    *(load.load, load.attach, maintain.recompute, look.list_, look.show, follow.wait, follow.changes),
    *(query.query, look.verify, look.export, maintain.drop, serve.serve, db.browser),
    *(paper.signals, paper.derivations, paper.draw, paper.experiment),
)


def _print_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        print(f"hyperfuse {version('hyperfuse')}")
        raise typer.Exit


def _hyperfuse(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, help="Print the version.")
    ] = False,
    env_file: Annotated[
        str | None,
        typer.Option(metavar="FILE", help="Take settings from a .env file, or Aura's credentials."),
    ] = None,
) -> None:
    """Exact U-frames of hypergraphs, kept current in Neo4j.

    Two vertices fuse when they must get the same number for all hyperedges to have the same total. The frame
    is the hypergraph with each fusion class shrunk to one vertex.

    Commands use the Neo4j at NEO4J_URI, or else start a local one. Begin with: hyperfuse demo
    """
    inputs.env_file.set(env_file)


def _make_app(typed: Container[str] | None) -> typer.Typer:
    """Return the application. To start quickly, a command that was not `typed` has only its help line."""
    made = typer.Typer(
        no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False, rich_markup_mode=None
    )
    help_settings = {"help_option_names": ["-h", "--help"], "max_content_width": 100}
    made.callback(context_settings=help_settings)(_hyperfuse)
    for command in _COMMANDS:
        name = command.__name__.rstrip("_")
        if typed is not None and name not in typed:
            made.command(name, help=command.__doc__)(lambda: None)
        else:
            kind = ReadingCommand if "reading" in command.__annotations__ else None
            dashed_ids = {"ignore_unknown_options": name == "explain"}  # an id may start with a dash
            made.command(name, cls=kind, context_settings=dashed_ids)(with_flag_groups(command))
    made.add_typer(follow.journal, name="journal")
    made.add_typer(db.app, name="db")
    return made


def __getattr__(name: str) -> typer.Typer:
    """`app` is the application with all its options, for tools that inspect it."""
    if name != "app":
        raise AttributeError(name)
    return _make_app(None)


def main() -> None:
    """Run the command that `sys.argv` names, and exit with its status."""
    # Imports and results make many objects and few cycles. Collecting seldom, and not at exit, is quicker.
    gc.set_threshold(200_000)
    atexit.register(gc.freeze)
    set_output_encoding()
    try:
        with showing_progress_and_warnings(), interruptible():
            try:  # On Windows, expanding would put the environment's PATH in place of Cypher's `$path`.
                _make_app(sys.argv)(prog_name="hyperfuse", windows_expand_args=False)
            finally:
                print(end="", flush=True)  # so that a fault in writing is met here, and not at exit
    except HyperfuseError as error:
        status = 2 if isinstance(error, InputError) else 1
        _fail(with_flags(error) + db.import_folder_hint(str(error)), status)
    except MemoryError:
        _fail("This machine ran out of memory.", 1)
    except OSError as error:
        if not error.filename and close_output_if_broken() and error.errno in (errno.EPIPE, errno.EINVAL):
            sys.exit(1)  # the reader has gone, as in `hyperfuse list | head -1`
        _fail(f"{error.filename}: {error.strerror}." if error.filename else str(error), 1)
    except KeyboardInterrupt:
        sys.exit(_INTERRUPTED)


def _fail(message: str, status: int) -> NoReturn:
    print_message(f"Error: {message}")
    sys.exit(status)
