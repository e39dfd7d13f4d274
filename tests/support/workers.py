"""Executors that misbehave, a clock that makes slices tiny, and waiting for other processes."""

import itertools
import json
import pickle
import time
from concurrent.futures import Executor, Future
from contextlib import contextmanager, suppress
from types import SimpleNamespace
from unittest import mock

import psutil

from trisat._parallel.engines import engine


@contextmanager
def ticking(step):
    """Each look at an engine's clock takes `step` seconds, whatever the machine does."""
    ticks = itertools.count(1)
    with mock.patch.object(engine, "machine", SimpleNamespace(now=lambda: next(ticks) * step)):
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
