import json
import os
import signal

import numpy as np
import pytest
from distributed import Client, LocalCluster

import hyperfuse
from hyperfuse.cluster import dask_executor
from hyperfuse_core import progress
from hyperfuse_core.paper.generators import random_rows
from tests.service.processes import hyperfuse as command

ROWS = np.concatenate([random_rows(2500, 2.75, seed=at) + 2500 * at for at in range(24)])


@pytest.fixture(scope="module")
def cluster():
    with LocalCluster(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None) as cluster:
        yield cluster


def test_the_command_gives_the_same_frames_on_a_cluster(cluster, tmp_path):
    np.savetxt(file := tmp_path / "edges.txt", ROWS[:7000], "%d")
    done = command("frame", file, "--json", "--dask", cluster.scheduler_address)
    assert json.loads(done.stdout) == hyperfuse.frames(hyperfuse.read(file)).to_dict()


def test_recompute_takes_an_executor(cluster, store):
    store.load("h", ROWS[:1500], recompute=False)
    with dask_executor(cluster.scheduler_address) as executor:
        assert store.recompute("h", executor=executor).frames_computed > 1
    assert store.show("h") == hyperfuse.frames(ROWS[:1500]).to_dict()


def test_a_worker_killed_midway_changes_nothing(cluster):
    with Client(cluster, set_as_default=False) as client:
        victims = list(client.run(os.getpid).values())[:1]

    def kill_one(task, done, total):
        if done == 2 and victims:
            os.kill(victims.pop(), signal.SIGKILL)

    with dask_executor(cluster.scheduler_address) as executor, progress.listening(kill_one):
        spread = hyperfuse.frames(ROWS, executor=executor)
    assert not victims and spread.to_dict() == hyperfuse.frames(ROWS).to_dict()
