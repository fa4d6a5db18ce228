"""Talking to a managed server, and starting one from another process as a command does."""

import os
import subprocess
import sys
from contextlib import contextmanager

import psutil
from neo4j import GraphDatabase

from hyperfuse.local.server import Status

_START = """
import sys
from pathlib import Path
from hyperfuse.local.server import LocalServer

home, cache, mirror, version = sys.argv[1:]
server = LocalServer(Path(home), cache=Path(cache), mirror=mirror, heap="1g", version=version)
print(server.start().model_dump_json(), flush=True)
sys.stdin.read()
"""


@contextmanager
def starting(server):
    """A command that starts `server`, prints its status, and lives until its input is closed."""
    arguments = [server.home, server.cache, server.mirror or "", server.version]
    pipes = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
    command = [sys.executable, "-c", _START, *arguments]
    plain_locale = os.environ | {"LC_ALL": "C"}
    with subprocess.Popen(command, env=plain_locale, text=True, start_new_session=True, **pipes) as process:
        try:
            yield process
        finally:
            process.kill()


def printed_status(command):
    return Status.model_validate_json(command.stdout.readline() or command.stderr.read())


def ask(status, cypher):
    """The rows of a query, as tuples."""
    with GraphDatabase.driver(status.uri, auth=(status.username, status.password)) as driver:
        return [tuple(record) for record in driver.execute_query(cypher).records]


def settings(status):
    return dict(ask(status, "SHOW SETTINGS YIELD name, value"))


def port(status):
    return int(status.uri.rpartition(":")[2])


def open_ports(status):
    """Where the process listens by TCP, or is bound by UDP."""
    return [
        (each.laddr.ip.removeprefix("::ffff:"), each.laddr.port)
        for each in psutil.Process(status.pid).net_connections()
        if each.status in (psutil.CONN_LISTEN, psutil.CONN_NONE)
    ]
