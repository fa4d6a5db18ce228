"""Frames on a real Dask cluster, and on one that fails."""

import os
import signal
import socket
from contextlib import contextmanager

import numpy as np
import pytest
from distributed import Client, LocalCluster

import hyperfuse
from hyperfuse import cluster as cluster_module
from hyperfuse.cluster import dask_executor
from hyperfuse.errors import UnavailableError
from hyperfuse_core import progress
from hyperfuse_core.paper.generators import random_rows
from tests.service.processes import eventually, running
from tests.service.store.support import FAN

ROWS = np.concatenate([random_rows(1000, 2.6, seed=at) + 1000 * at for at in range(6)])


@contextmanager
def started(workers):
    with (
        LocalCluster(
            n_workers=workers, threads_per_worker=1, host="127.0.0.1", dashboard_address="127.0.0.1:0"
        ) as cluster,
        Client(cluster, set_as_default=False) as client,
    ):
        yield client


@pytest.fixture(scope="module")
def client():
    with started(1) as client:
        yield client


def solves(client):
    """How many batches the scheduler has seen finish."""
    return client.run_on_scheduler(
        lambda dask_scheduler: sum(
            each.key.startswith("solve") and each.finish == "memory" for each in dask_scheduler.transition_log
        )
    )


def waiting(client):
    return client.run_on_scheduler(lambda dask_scheduler: len(dask_scheduler.tasks))


def test_the_command_solves_on_the_workers(client, cli, tmp_path):
    np.savetxt(file := tmp_path / "edges.txt", ROWS, "%d")
    before = solves(client)
    assert (
        cli("frame", file, "--json", "--dask", client.scheduler.address).json
        == cli("frame", file, "--json").json
    )
    assert solves(client) > before + 1


def test_recompute_solves_on_the_workers(client, store):
    store.load("h", ROWS[:300], recompute=False)
    before = solves(client)
    with dask_executor(client.scheduler.address) as executor:
        store.recompute("h", executor=executor)
    assert solves(client) > before and store.show("h") == hyperfuse.frames(ROWS[:300]).to_dict()


def test_the_work_of_a_killed_worker_is_done_again(client):
    [victim] = client.run(os.getpid).values()
    os.kill(victim, signal.SIGSTOP)  # it is given batches, and finishes none
    killed = []

    def kill_once_it_has_work(task, done, total):
        if not killed and any(client.processing().values()):
            killed.append(os.kill(victim, signal.SIGKILL))

    with dask_executor(client.scheduler.address) as executor, progress.listening(kill_once_it_has_work):
        spread = hyperfuse.frames(ROWS, executor=executor)
    assert killed and spread.to_dict() == hyperfuse.frames(ROWS).to_dict()


def test_a_scheduler_that_is_down_or_has_no_workers_is_a_passing_fault(db_cli, store, monkeypatch):
    monkeypatch.setattr(cluster_module, "CONNECT_SECONDS", 1)
    monkeypatch.setattr(cluster_module, "WORKER_SECONDS", 0.5)
    store.load("h", FAN)
    store.add_edges("h", [("u", "y", "z")], recompute=False)
    with socket.socket() as closed, started(0) as empty:
        closed.bind(("127.0.0.1", 0))
        down = f"tcp://127.0.0.1:{closed.getsockname()[1]}"
        for address, message in (down, "cannot be reached"), (empty.scheduler.address, "has no workers"):
            done = db_cli("recompute", "h", "--dask", address)
            assert done.status == 1 and message in done.err and store.info("h").state != "failed"


def test_a_scheduler_that_goes_down_ends_the_wait():
    with (
        started(0) as empty,
        pytest.raises(UnavailableError, match="went down"),
        dask_executor(empty.scheduler.address) as executor,
        progress.listening(lambda *_: empty.cluster.close()),
    ):
        hyperfuse.frames(FAN, executor=executor)


def test_sigterm_ends_a_service_that_waits_for_workers(store, neo4j, tmp_path):
    store.load("h", FAN, recompute=False)
    log = tmp_path / "serve.log"
    with (
        started(0) as empty,
        running("serve", "--port", 0, "--dask", empty.scheduler.address, env=neo4j.env, log=log) as service,
    ):
        eventually(lambda: waiting(empty))
        service.terminate()
        assert service.wait(60) == 0 and "has no workers" not in log.read_text()
