"""Print what a recompute did."""

import shlex

from typer import Exit

import hyperfuse
from hyperfuse.cli.output import print_message, print_result
from hyperfuse_core.wording import counted


def print_run(run: "hyperfuse.Run") -> None:
    frames = f"{counted(run.frames_computed, 'frame')} computed, {run.frames_unchanged:,} unchanged"
    if run.dry_run:
        print_result(f"{run.name}: {frames}. A recompute would make {counted(run.writes, 'write')}:")
        print_result(f"  nodes: {run.nodes_created:,} created, {run.nodes_deleted:,} deleted")
        print_result(
            f"  relationships: {run.relationships_created:,} created, {run.relationships_deleted:,} deleted"
        )
        print_result(f"  properties: {run.properties_set:,} set")
    else:
        seconds = (run.read_millis + run.compute_millis + run.write_millis) / 1000
        print_result(f"{run.name}: {frames}, {counted(run.writes, 'write')}, in {seconds:.1f} s.")
        if run.change_count:
            name = shlex.quote(run.name)
            print_result(f"  {counted(run.change_count, 'change')} to classes: hyperfuse changes {name}")


def exit_if_failed(*runs: "hyperfuse.Run") -> None:
    """Name each run that had to refuse components, and exit with status 1 if any did."""
    failed = [run for run in runs if run.error]
    for run in failed:
        print_message(f"Error in {run.name!r}: {run.error} Raise --memory-budget to frame more.")
    if failed:
        raise Exit(1)
