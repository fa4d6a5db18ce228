"""The local Neo4j."""

from typing import TYPE_CHECKING

import typer

from hyperfuse.cli.options import AsJson
from hyperfuse.cli.output import print_json, say, tell
from hyperfuse_core.errors import InputError

if TYPE_CHECKING:
    from hyperfuse.local.server import Status

app = typer.Typer(no_args_is_help=True, help="Start, stop or look at the local Neo4j.", rich_markup_mode=None)


@app.command()
def start(as_json: AsJson = False) -> None:
    """Start it, downloading it the first time. Other commands do this when they need to."""
    from hyperfuse.settings import load_settings

    settings = load_settings()
    if settings.uri:
        raise InputError(
            "NEO4J_URI is set, so hyperfuse uses that Neo4j and starts none. Unset it for a local one."
        )
    _print_status(settings.local_server().start(), as_json)


@app.command()
def stop(as_json: AsJson = False) -> None:
    """Stop it. Its data stays."""
    from hyperfuse.settings import load_settings

    server = load_settings().local_server()
    stopped = server.stop()
    if as_json:
        print_json(server.status().model_dump())
    else:
        tell("Stopped the local Neo4j." if stopped else "The local Neo4j was not running.")


@app.command()
def status(as_json: AsJson = False) -> None:
    """Say whether it runs, and how to connect to it."""
    from hyperfuse.settings import load_settings

    settings = load_settings()
    _print_status(settings.local_server().status(), as_json)
    if settings.uri:
        say("NEO4J_URI is set, so the other commands use that Neo4j instead.")


def _print_status(status: "Status", as_json: bool) -> None:
    if as_json:
        print_json(status.model_dump())
    elif status.running:
        tell(f"The local Neo4j runs at {status.uri} as process {status.pid}.")
        tell("For its username and password: hyperfuse db status --json")
    else:
        tell("The local Neo4j is not running.")
