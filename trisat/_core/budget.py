"""The one chain of limits, which long loops poll for time, memory, interrupts and Ctrl-C."""
# Compiled by mypyc.

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from contextvars import ContextVar
from typing import Final, TypeVar, final

from mypy_extensions import i64

from trisat._core import machine
from trisat._core.errors import MemoryLimitError, TimeLimitError, WorkLimitError

_T = TypeVar("_T")
_Cube = TypeVar("_Cube", bound=Sequence[int])

UNLIMITED: Final = 1 << 61
MEGABYTE: Final = 1 << 20
_STEPS_PER_POLL: Final = 20_000
_STEPS_PER_CUBE: Final = 16
_SECONDS_PER_INSPECTION: Final = 0.02
_SECONDS_PER_BYTE_ALLOCATED: Final = 1e-9


@final
class Budget:
    """Limits on a piece of work, and a count of it. `with budget:` makes it the current one.

    A budget takes over the time and memory limits that are in force when it is made. While it is
    entered, it also obeys the chain of budgets around it. It may be entered many times, as a lazy
    iterator does at each step.

    Most limits raise an error. Those named `pause` only make a search return, with its state kept.
    """

    def __init__(self, timeout: float | None = None, memory: float | None = None) -> None:
        self.started: float = machine.now()
        self.timeout = timeout
        self.deadline: float = math.inf if timeout is None else self.started + timeout
        self.memory_bytes: int = UNLIMITED
        if memory is not None:
            self.memory_bytes = int(min(memory * MEGABYTE, UNLIMITED))
        if (maker := _current.get()) is not None:
            self.memory_bytes = min(self.memory_bytes, maker.memory_limit())
            if maker.deadline < self.deadline:
                self.timeout, self.deadline = maker.timeout, maker.deadline
        elif memory is None:
            self.memory_bytes = machine.default_memory_bytes()
        # Nodes or clauses visited: a cost that no machine changes.
        self.visits: i64 = 0
        self.visit_limit: i64 = UNLIMITED
        # Called some fifty times a second, here and within inner budgets. It may raise.
        self.watcher: Callable[[], None] | None = None
        self.interrupted = False
        self.is_paused = False
        self.pause_time: float = math.inf
        self.pause_visits: i64 = UNLIMITED
        self.pause_conflicts: i64 = UNLIMITED
        self.pause_propagations: i64 = UNLIMITED
        self._outer: Budget | None = None
        self._displaced: list[Budget | None] = []
        self._steps_left: i64 = _STEPS_PER_POLL
        self._inspected: float = self.started

    def __enter__(self) -> Budget:
        # If it is in the chain already, a second link would close a ring.
        if not self._displaced:
            self._outer = _current.get()
        self._displaced.append(_current.get())
        _current.set(self)
        return self

    def __exit__(self, kind: object, error: object, traceback: object) -> None:
        _current.set(self._displaced.pop())
        if not self._displaced:
            self._outer = None

    def visit(self, count: i64) -> None:
        """Count `count` nodes or clauses visited. May raise, so call it where state is sound."""
        self.visits += count
        self.tick(count)

    def tick(self, steps: i64) -> None:
        """As `visit`, for work that is not a visit, such as parsing or sorting."""
        self._steps_left -= steps
        if self._steps_left < 0:
            self.poll()

    def poll(self) -> None:
        """Raise a `LimitError` or `KeyboardInterrupt` if one is due."""
        self._steps_left = _STEPS_PER_POLL
        now = machine.now()
        if self.visits > self.visit_limit:
            raise WorkLimitError("the allowance of work is spent")
        self._check_time(now)
        if now - self._inspected >= _SECONDS_PER_INSPECTION:
            self._inspected = now
            self._inspect(machine.resident_bytes())

    def reserve(self, size: int) -> None:
        """Raise now if allocating `size` bytes, which nothing can interrupt, would pass a limit."""
        self._check_time(machine.now() + float(size) * _SECONDS_PER_BYTE_ALLOCATED)
        self._inspect(machine.resident_bytes() + size)

    def pause_after(self, seconds: float) -> None:
        self.is_paused, self.pause_time = False, machine.now() + seconds
        self._steps_left = _STEPS_PER_POLL

    def seconds(self) -> float:
        return machine.now() - self.started

    def memory_limit(self) -> int:
        """The tightest in the chain, in bytes."""
        if self._outer is None:
            return self.memory_bytes
        return min(self.memory_bytes, self._outer.memory_limit())

    def _check_time(self, now: float) -> None:
        if self.interrupted:
            raise WorkLimitError("interrupted")
        if now >= self.deadline:
            raise TimeLimitError(f"the time limit of {self.timeout:g} s has passed")
        if now >= self.pause_time:
            self.is_paused = True
        if self._outer is not None:
            self._outer._check_time(now)

    def _inspect(self, resident: int) -> None:
        if resident > self.memory_bytes:
            raise MemoryLimitError(f"the memory limit of {self.memory_bytes >> 20} MB is reached")
        if self.watcher is not None:
            self.watcher()
        if self._outer is not None:
            self._outer._inspect(resident)


_current: Final[ContextVar[Budget | None]] = ContextVar("trisat budget", default=None)
_default: Final = Budget()
_unlimited: Final = Budget(memory=UNLIMITED)


def current_budget() -> Budget:
    """The innermost budget entered by this thread, or one with only the default memory limit."""
    budget = _current.get()
    return _default if budget is None else budget


def within_visits(allowance: int, work: Callable[[], _T]) -> _T | None:
    """The result of `work`, if it takes at most `allowance` visits."""
    with Budget() as budget:
        budget.visit_limit = allowance
        try:
            return work()
        except WorkLimitError:
            if budget.visits <= allowance:
                raise
    return None


def within_budget(budget: Budget, cubes: Iterator[_Cube]) -> Iterator[_Cube]:
    """Look for each cube within the budget, but leave the caller's own work outside it."""
    while True:
        with budget:
            cube = next(cubes, None)
            if cube is None:
                return
            budget.tick(_STEPS_PER_CUBE + len(cube))
        yield cube


def without_limits(work: Callable[[], None]) -> None:
    """Do `work` outside the chain, as the clean-up that follows passing a limit must."""
    token = _current.set(_unlimited)
    try:
        work()
    finally:
        _current.reset(token)
