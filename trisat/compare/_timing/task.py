"""What is timed, how, and what comes back."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from typing import Any

import attrs

# How a cell ended.
OK = "ok"
TIMEOUT = "timeout"
MEMORY = "memory"
CRASH = "crash"
WRONG = "wrong"
INTERRUPTED = "interrupted"

LONG_SECONDS = 0.5
MIN_SECONDS = 0.02
# Set in the environment of a worker process.
WORKER_FLAG = "TRISAT_COMPARE_WORKER"

# One row of results, of plain values only.
Record = dict[str, Any]


@attrs.frozen(kw_only=True)
class Method:
    """`timeout` seconds bound each trial, and `memory` MB each process.

    Each of `processes` warms up, then gives `values` timings of at least 20 ms each. A trial
    of `long_seconds` or more is a value by itself, and has `long_processes` if that is given.
    """

    timeout: float
    memory: float
    processes: int = 3
    values: int = 3
    long_seconds: float = LONG_SECONDS
    long_processes: int | None = None


@attrs.frozen
class Trial:
    """One execution of a task. Its `facts` become columns of the record."""

    seconds: float
    facts: Mapping[str, Any] = attrs.field(factory=dict)
    outcome: str = OK
    detail: str = ""

    @property
    def answer(self) -> tuple[object, object]:
        return self.facts.get("answer"), self.facts.get("models")


class Task(ABC):
    """A piece of work. It is pickled, so its class must be importable in a worker process."""

    __slots__ = ()

    @abstractmethod
    def prepare(self, method: Method) -> Callable[[], Trial]:
        """Do what is not to be timed, and give the function that makes and times one trial."""

    def rehearsal(self) -> Task | None:
        """A tiny task that imports all that this one will, so that no trial pays for that."""
        return None


@attrs.frozen
class Run:
    """What one process measured. `trial` is its first, or else the one that failed.

    Each of `values` is the mean of `loops` trials. `trace` holds (seconds, resident MB).
    """

    trial: Trial
    values: tuple[float, ...] = ()
    loops: int = 1
    build_seconds: float | None = None
    peak_mb: float | None = None
    added_mb: float | None = None
    host: str | None = None
    trace: tuple[tuple[float, float], ...] = ()


def failure(outcome: str, detail: str) -> Trial:
    return Trial(0.0, {}, outcome, detail)


def overtime(method: Method) -> str:
    return f"the time limit of {method.timeout:g} s has passed"


def overweight(method: Method) -> str:
    return f"the memory limit of {method.memory:.0f} MB is reached"
