"""Commands for the managed local Neo4j: `db start`, `db stop`, `db status` and `browser`."""

from typing import TYPE_CHECKING, Annotated

import typer

from hyperfuse.cli.flags import AsJson
from hyperfuse.cli.inputs import settings
from hyperfuse.cli.output import print_json, print_json_or_text, print_message, print_result
from hyperfuse_core.errors import InputError

if TYPE_CHECKING:
    from hyperfuse.local.server import Status

_IMPORTS = "LOAD CSV reads only from one folder, as file:///NAME: {}"

app = typer.Typer(no_args_is_help=True, help="Start, stop or look at the local Neo4j.", rich_markup_mode=None)


@app.command()
def start(as_json: AsJson = False) -> None:
    """Start it, downloading it the first time. Other commands do this when they need to."""
    used = settings()
    if used.uri:
        raise InputError(
            "NEO4J_URI is set, so hyperfuse uses that Neo4j and starts none. Unset it for a local one."
        )
    _print_status(used.local_server().start(), as_json)


@app.command()
def stop(as_json: AsJson = False) -> None:
    """Stop it. Its data stays."""
    server = settings().local_server()
    outcome = "Stopped the local Neo4j." if server.stop() else "The local Neo4j was not running."
    print_json_or_text(as_json, server.status().model_dump(by_alias=True), outcome)


@app.command()
def status(as_json: AsJson = False) -> None:
    """Say whether it runs, and how to connect to it."""
    used = settings()
    _print_status(used.local_server().status(), as_json)
    if used.uri:
        print_message("NEO4J_URI is set, so the other commands use that Neo4j instead.")


def browser(
    no_open: Annotated[bool, typer.Option("--no-open", help="Only print its address.")] = False,
    as_json: AsJson = False,
) -> None:
    """Open Neo4j Browser on the local Neo4j, to type Cypher."""
    used = settings()
    if used.uri:
        raise InputError(
            "NEO4J_URI is set, and hyperfuse serves Neo4j Browser only for the local Neo4j. Your own server"
            " has Browser on its HTTP port, usually 7474, and Aura has it in its console."
        )
    found = used.local_server().start(browser=True)
    assert found.browser_url is not None
    addresses = {"url": found.browser_url, "uri": found.uri, "username": found.username}
    print_json_or_text(as_json, addresses, found.browser_url)
    print_message(f"Sign in as {found.username}. For the password: hyperfuse db status --json")
    if not no_open:
        import webbrowser

        if not webbrowser.open(found.browser_url):
            print_message("No web browser could be opened here. Open the address in one on this machine.")


def import_folder_hint(message: str) -> str:
    """Return where the file belongs, if the message says that LOAD CSV missed one on the local Neo4j."""
    if "external resource at: file:" not in message or settings().uri:
        return ""
    return "\n" + _IMPORTS.format(settings().local_server().status().import_folder)


def _print_status(status: "Status", as_json: bool) -> None:
    if as_json:
        print_json(status.model_dump(by_alias=True))
    elif status.running:
        print_result(f"The local Neo4j runs at {status.uri} as process {status.pid}.")
        if status.browser_url:
            print_result(f"Neo4j Browser is at {status.browser_url}")
        if status.import_folder:
            print_result(_IMPORTS.format(status.import_folder))
        print_result("For its username and password: hyperfuse db status --json")
    else:
        print_result("The local Neo4j is not running.")
