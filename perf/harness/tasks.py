"""Tasks other than a search: any function, and any command."""

import shutil
import subprocess
import sys
import sysconfig
from collections.abc import Callable
from time import perf_counter

import attrs

from trisat import TimeLimitError, limits
from trisat.compare._timing.task import Task, Trial

_STATUS = {"s SATISFIABLE": "SAT", "s UNSATISFIABLE": "UNSAT", "s UNKNOWN": "UNKNOWN"}


@attrs.frozen
class Call(Task):
    """Before each trial, `setup(*arguments)` gives the function to time, which may return a dict
    of columns. `setup` must be at the top level of a module. `tiny` are its arguments for
    the rehearsal."""

    setup: Callable
    arguments: tuple
    tiny: tuple | None = None

    def rehearsal(self):
        return None if self.tiny is None else Call(self.setup, self.tiny)

    def prepare(self, method):
        # The first is set up here, so that its input is not counted in the memory that it adds.
        ready = [self.setup(*self.arguments)]

        def trial():
            work = ready.pop() if ready else self.setup(*self.arguments)
            with limits(method.timeout, method.memory):
                started = perf_counter()
                result = work()
                seconds = perf_counter() - started
            return Trial(seconds, result if isinstance(result, dict) else {})

        return trial


def answer(satisfiable):
    """The column for a search, where None is a time-out."""
    if satisfiable is None:
        raise TimeLimitError
    return {"answer": "SAT" if satisfiable else "UNSAT"}


def python_command(*arguments):
    """-P keeps a checkout in the current folder from hiding the installed package."""
    return Call(_command, (sys.executable, "-P", *arguments))


def trisat_command(*arguments):
    script = shutil.which("trisat", path=sysconfig.get_path("scripts"))
    if script is None:
        return python_command("-m", "trisat", *arguments)
    return Call(_command, (script, *arguments))


def _command(*words):
    """Its `s` lines are the answer, and a line `peak KB` is its peak memory."""

    def run():
        done = subprocess.run(words, capture_output=True, text=True, stdin=subprocess.DEVNULL)
        if done.returncode not in (0, 10, 20):
            raise RuntimeError(f"exit code {done.returncode}: {done.stderr[-300:]}")
        lines = done.stdout.splitlines()
        facts = {"answer": ",".join(_STATUS[line] for line in lines if line in _STATUS) or None}
        if facts["answer"] == "UNKNOWN":
            raise MemoryError  # No time limit is passed to the command, so only memory stops it.
        for line in lines:
            if line.startswith("peak "):
                facts["peak_mb"] = int(line.split()[1]) / 1024
        return facts

    return run
