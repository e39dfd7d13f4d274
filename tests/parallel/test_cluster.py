"""A real Dask scheduler and two workers, which listen only on loopback."""

import json
import os
import socket
import subprocess
import sys
from contextlib import ExitStack
from pathlib import Path
from types import SimpleNamespace

import psutil
import pytest

import trisat
from trisat import count, families, models, solve
from trisat._parallel import worker

from support.command import dimacs, run
from support.workers import eventually

distributed = pytest.importorskip("distributed")
LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    folder = tmp_path_factory.mktemp("dask")
    contact = folder / "scheduler.json"
    environment = {**os.environ, "PYTHONPATH": str(Path(trisat.__file__).parent.parent)}
    with ExitStack() as stack:

        def launch(*words):
            process = subprocess.Popen(
                [sys.executable, "-m", "dask", *map(str, words), *LOOPBACK],
                cwd=folder,
                env=environment,
                stderr=subprocess.DEVNULL,
            )
            stack.callback(process.wait)
            stack.callback(process.kill)
            return process

        scheduler = launch("scheduler", "--port", 0, "--scheduler-file", contact)
        eventually(lambda: contact.exists() and contact.read_text().rstrip().endswith("}"))
        address = json.loads(contact.read_text())["address"]
        assert address.startswith("tcp://127.0.0.1:")
        client = stack.enter_context(distributed.Client(address, set_as_default=False))

        def add_worker():
            return launch(
                "worker", address, "--nthreads", 1, "--no-nanny", "--local-directory", folder
            )

        workers = [add_worker(), add_worker()]
        client.wait_for_workers(2, timeout=120)
        for process in (scheduler, *workers):
            sockets = psutil.Process(process.pid).net_connections()
            assert {s.laddr.ip for s in sockets} == {"127.0.0.1"}
        yield SimpleNamespace(address=address, client=client, workers=workers, add=add_worker)


def test_the_library_on_a_cluster(cluster, monkeypatch):
    executor, tasks = cluster.client.get_executor(), []
    submit = executor.submit
    monkeypatch.setattr(executor, "submit", lambda f, t, **k: tasks.append(t) or submit(f, t, **k))
    cnf = families.queens(10)
    assert sorted(models(cnf, executor=executor)) == sorted(models(cnf))
    assert sum(task.formula is not None and task.formula.goal == "cubes" for task in tasks) == 2
    assert count(cnf, project=range(1, 19), executor=cluster.client) == count(
        cnf, project=range(1, 19)
    )
    hard = families.random_ksat(600, 2700)
    assert solve(hard, executor=executor, timeout=1).satisfiable is None
    eventually(lambda: not any(cluster.client.run(lambda: len(worker._runs)).values()))
    tied = cluster.client.get_executor(workers=list(cluster.client.nthreads())[:1])
    assert count(families.queens(6), executor=tied) == 4


def test_the_commands_on_a_cluster(cluster, tmp_path):
    path, there = tmp_path / "queens.cnf", ["--scheduler", cluster.address]
    path.write_text(dimacs(families.queens(6)))
    assert run("solve", path, *there).code == 10
    assert run("count", path, *there).lines("c s exact arb int") == ["4"]
    assert len(run("models", path, *there).values()) == 4
    cells = ["-a", "trail", "-s", "watched", "--processes", 1, "--values", 1, "--timeout", 60]
    compared = run("compare", path, *cells, "--json", *there)
    assert [record["answer"] for record in compared.json()["records"]] == ["SAT"]
    assert "share" in compared.err


def test_a_worker_that_is_killed_in_mid_run(cluster):
    listing = models(families.queens(11), executor=cluster.client)
    found = [next(listing)]
    cluster.workers[0].kill()
    cluster.add()
    found += listing
    assert len(found) == len(set(map(tuple, found))) == 2680


@pytest.mark.skipif(sys.platform != "linux", reason="it reads /proc")
@pytest.mark.parametrize("threads", [1, 3])
def test_workers_keep_within_their_own_memory_limit(threads, tmp_path):
    """With a cache sized for the machine, a worker passes the mark at which Dask pauses it."""
    local = distributed.LocalCluster(
        n_workers=1,
        threads_per_worker=threads,
        memory_limit="150MiB",
        host="127.0.0.1",
        dashboard_address=None,
        worker_dashboard_address="127.0.0.1:0",
        scheduler_kwargs={"dashboard_address": "127.0.0.1:0", "dashboard": False},
        local_directory=tmp_path,
    )
    with local, distributed.Client(local, set_as_default=False) as client:
        with pytest.raises(trisat.TimeLimitError):
            count(families.random_ksat(300, 700), executor=client, timeout=12)
        (pid,) = client.run(os.getpid).values()
        peak = Path(f"/proc/{pid}/status").read_text().partition("VmHWM:")[2].split()[0]
        assert int(peak) < 0.8 * 150 * 1024
        assert count(families.queens(6), executor=client, timeout=60) == 4


def test_a_scheduler_that_is_not_there():
    with socket.socket() as unused:
        unused.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{unused.getsockname()[1]}"
        done = run("count", "-", "--scheduler", address, "--timeout", 1, stdin="p cnf 1 0\n")
    assert (done.code, done.out) == (1, "")
    assert f"cannot reach a Dask scheduler at {address}" in done.err
    assert run("count", "-", "--scheduler", "nonsense://", stdin="p cnf 1 0\n").code == 2
