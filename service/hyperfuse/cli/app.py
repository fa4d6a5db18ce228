"""The `hyperfuse` command: its subcommands, and how errors become messages and exit statuses."""

import atexit
import gc
import io
import os
import sys
from collections.abc import Callable
from typing import Annotated, NoReturn

import typer

from hyperfuse.cli import change, db, demo, frame, look, paper, serve
from hyperfuse.cli.output import say
from hyperfuse.cli.spelling import as_flag
from hyperfuse.cli.terminal import narrated
from hyperfuse_core.errors import HyperfuseError, InputError, message_of

_INTERRUPTED = 130

app = typer.Typer(
    no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False, rich_markup_mode=None
)

_COMMANDS: dict[str, Callable[..., None]] = {
    "demo": demo.demo,
    "frame": frame.frame,
    "load": change.load,
    "attach": change.attach,
    "recompute": change.recompute,
    "list": look.list_,
    "show": look.show,
    "query": look.query,
    "explain": paper.explain,
    "verify": look.verify,
    "export": look.export,
    "drop": change.drop,
    "serve": serve.serve,
    "signals": paper.signals,
    "draw": paper.draw,
    "experiment": paper.experiment,
}
for name, command in _COMMANDS.items():
    # A vertex's id may start with a dash.
    app.command(name, context_settings={"ignore_unknown_options": name == "explain"})(command)
app.add_typer(db.app, name="db")


def _print_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        print(f"hyperfuse {version('hyperfuse')}")
        raise typer.Exit


@app.callback(context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100})
def _hyperfuse(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, help="Print the version.")
    ] = False,
) -> None:
    """Exact U-frames of hypergraphs, kept current in Neo4j.

    Two vertices fuse when they must get the same number for all hyperedges to have the same total. The frame
    is the hypergraph with each fusion class shrunk to one vertex.

    Commands use the Neo4j at NEO4J_URI, or else start a local one. Begin with: hyperfuse demo
    """


def main() -> None:
    # Imports and results make many objects and few cycles. Collecting seldom, and not at exit, is quicker.
    gc.set_threshold(200_000)
    atexit.register(gc.freeze)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        with narrated():
            app(prog_name="hyperfuse")
    except HyperfuseError as error:
        _fail(message_of(error).spelled(as_flag), 2 if isinstance(error, InputError) else 1)
    except MemoryError:
        _fail("This machine ran out of memory.", 1)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(1)
    except OSError as error:
        _fail(f"{error.filename}: {error.strerror}." if error.filename else str(error), 1)
    except (KeyboardInterrupt, SystemError) as error:
        # Ctrl-C at the moment when compiled code returns surfaces as the cause of a SystemError.
        cause: BaseException = error
        while isinstance(cause, SystemError) and cause.__cause__:
            cause = cause.__cause__
        if not isinstance(cause, KeyboardInterrupt):
            raise
        sys.exit(_INTERRUPTED)


def _fail(message: str, status: int) -> NoReturn:
    say(f"Error: {message}")
    sys.exit(status)
