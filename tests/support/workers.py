"""Executors that misbehave, tiny slices, and waiting for other processes."""

import json
import pickle
import random
import time
from concurrent.futures import Executor, Future
from contextlib import contextmanager, suppress
from unittest import mock

import psutil

from trisat._drivers import dispatch
from trisat._engine.monitor import Pause
from trisat._parallel.worker import Worker


@contextmanager
def short_slices(visits):
    """Most slices end after about so many visits, whatever the clock says. A few run long."""
    advance, rng = Worker._advance, random.Random(visits)

    def advance_briefly(self, search, path, seconds, others_are_idle):
        with Pause(self.job.monitor, visits=int(visits * rng.paretovariate(1))):
            return advance(self, search, path, 60, others_are_idle)

    with (
        mock.patch.object(Worker, "_advance", advance_briefly),
        mock.patch.object(dispatch, "_VISITS_PER_LITERAL_BUILT", 0),
    ):
        yield


class Immediate(Executor):
    """Makes each call at once, on a pickled copy, and keeps the tasks."""

    _max_workers = 3

    def __init__(self):
        self.tasks = []

    def submit(self, function, argument):
        future = Future()
        try:
            future.set_result(self.call(function, pickle.loads(pickle.dumps(argument))))
        except Exception as error:
            future.set_exception(error)
        return future

    def call(self, function, argument):
        if function.__name__ == "work":
            self.tasks.append(argument)
        return function(argument)


def eventually(condition, seconds=120):
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.02)
    return value


def is_half_done(checkpoint):
    content = json.loads(checkpoint.read_text()) if checkpoint.exists() else None
    return bool(content and content["paths"] and int(content["count"], 16))


def workers_of(pid=None):
    """The processes of `jobs` under a process, by default this one."""
    found = []
    for child in psutil.Process(pid).children():
        with suppress(psutil.Error):
            if "trisat._parallel" in " ".join(child.cmdline()):
                found.append(child)
    return found


def is_gone(process):
    try:
        return not process.is_running() or process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True
