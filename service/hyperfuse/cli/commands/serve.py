"""The `serve` command, and the format of its log."""

import gc
import json
import logging
from contextlib import nullcontext
from datetime import UTC, datetime
from typing import Annotated

from typer import Option

from hyperfuse.cli.flags import Dask, MemoryBudget
from hyperfuse.cli.inputs import settings
from hyperfuse.cli.spelling import spell_record
from hyperfuse_core import progress
from hyperfuse_core.errors import InputError

_DEFAULT_INTERVAL = 3.0


class _JsonLines(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        line = {
            "time": datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds"),
            "level": record.levelname.lower(),
            "message": record.getMessage(),
            **{name: getattr(record, name) for name in ("hypergraph", "run") if hasattr(record, name)},
        }
        if record.exc_info:
            line["traceback"] = self.formatException(record.exc_info)
        return json.dumps(line)


def serve(
    host: Annotated[
        str, Option(metavar="ADDRESS", help="Any but loopback needs HYPERFUSE_TOKEN.")
    ] = "127.0.0.1",
    port: Annotated[int, Option(metavar="N", min=0, max=65535, help="0 takes a free one.")] = 8000,
    interval: Annotated[
        float | None, Option(metavar="SECONDS", help="How often to look for changes. Default: 3.")
    ] = None,
    cron: Annotated[
        str | None, Option(metavar="EXPRESSION", help="When to look instead, like '*/5 * * * *'.")
    ] = None,
    root_path: Annotated[
        str, Option(metavar="PREFIX", help="The path under which a proxy serves it, like /hyperfuse.")
    ] = "",
    memory_budget: MemoryBudget = None,
    dask: Dask = None,
) -> None:
    """Keep frames current; serve the page and the HTTP API."""
    from hyperfuse.watch.schedule import Schedule
    from hyperfuse.web.serve import serve

    if interval is not None and cron is not None:
        raise InputError("Choose one of --interval and --cron.")
    seconds = _DEFAULT_INTERVAL if interval is None else interval
    Schedule(seconds, cron)  # refuses a bad one before Neo4j is started
    used = settings(memory_budget, dask)
    gc.set_threshold(10_000)  # collecting as seldom as the other commands do would hold up edits for 0.3 s
    as_json = used.log_format == "json"
    handler = logging.StreamHandler()
    handler.setFormatter(
        _JsonLines() if as_json else logging.Formatter("%(asctime)s %(levelname)s %(message)s")
    )
    handler.addFilter(spell_record)
    logging.basicConfig(handlers=[handler], force=True)
    logging.getLogger("hyperfuse").setLevel(logging.INFO)
    logging.getLogger("neo4j").setLevel(logging.CRITICAL)  # its errors reach the log as ours
    with progress.listening(lambda task, done, total: None) if as_json else nullcontext():
        serve(used, host=host, port=port, interval=seconds, cron=cron, root_path=root_path)
