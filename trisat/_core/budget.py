"""The one object that long loops poll for time, memory, interrupts and Ctrl-C."""
# Compiled by mypyc.

from __future__ import annotations

from collections.abc import Callable
from contextvars import ContextVar
from typing import Final, final

from mypy_extensions import i64

from trisat._core import machine
from trisat._core.errors import MemoryLimitError, TimeLimitError, WorkLimitError

UNLIMITED: Final = 1 << 61
MEGABYTE: Final = 1 << 20
_STEPS_PER_POLL: Final = 20_000
_SECONDS_PER_INSPECTION: Final = 0.02
_SECONDS_PER_BYTE_ALLOCATED: Final = 1e-9


@final
class Budget:
    """Limits on a piece of work, and a count of it. `with budget:` makes it the current one.

    A budget may be entered many times, as a lazy iterator does at each step. It also obeys the one
    that was current when it was made, and the one that was when it was entered.
    """

    def __init__(self, timeout: float | None = None, memory: float | None = None) -> None:
        outer = _current.get(None)
        self.outer: Budget | None = outer
        self._host: Budget | None = None
        self.timeout = timeout
        self.started: float = machine.now()
        self.memory_bytes: int = machine.default_memory_bytes()
        if memory is not None:
            self.memory_bytes = int(min(memory * MEGABYTE, UNLIMITED))
        elif outer is not None:
            self.memory_bytes = outer.memory_bytes
        # Nodes or clauses visited: a cost that no machine changes.
        self.visits: i64 = 0
        self.visit_limit: i64 = UNLIMITED
        # Called some fifty times a second, here and within inner budgets. It may raise.
        self.watcher: Callable[[], None] | None = None
        self.interrupted = False
        self.is_exempt = False
        self._steps_left: i64 = _STEPS_PER_POLL
        self._inspected: float = self.started
        self._displaced: list[Budget] = []

    def __enter__(self) -> Budget:
        host = current_budget()
        is_new = host is not _default and not self._obeys(host) and not host._obeys(self)
        if is_new and not self.is_exempt and not self._displaced:
            self._host = host
        self._displaced.append(host)
        _current.set(self)
        return self

    def __exit__(self, kind: object, error: object, traceback: object) -> None:
        _current.set(self._displaced.pop())
        if not self._displaced:
            self._host = None

    def _obeys(self, other: Budget) -> bool:
        if self is other or (self.outer is not None and self.outer._obeys(other)):
            return True
        return self._host is not None and self._host._obeys(other)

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
        self._check_time(machine.now() + size * _SECONDS_PER_BYTE_ALLOCATED)
        self._inspect(machine.resident_bytes() + size)

    def seconds(self) -> float:
        return machine.now() - self.started

    def _check_time(self, now: float) -> None:
        if self.interrupted:
            raise WorkLimitError("interrupted")
        if self.timeout is not None and now - self.started >= self.timeout:
            raise TimeLimitError(f"the time limit of {self.timeout:g} s has passed")
        if self.outer is not None:
            self.outer._check_time(now)
        if self._host is not None:
            self._host._check_time(now)

    def _inspect(self, resident: int) -> None:
        if resident > self.memory_bytes:
            megabytes = self.memory_bytes // MEGABYTE
            raise MemoryLimitError(f"the memory limit of {megabytes} MB is reached")
        if self.watcher is not None:
            self.watcher()
        if self.outer is not None and self.outer is not _default:
            self.outer._inspect(resident)
        if self._host is not None:
            self._host._inspect(resident)


_current: Final[ContextVar[Budget]] = ContextVar("trisat budget")
_default: Final = Budget()


def current_budget() -> Budget:
    """The innermost budget entered by this thread, or one with only the default memory limit."""
    return _current.get(_default)


def unlimited_budget() -> Budget:
    """A budget free of every limit, for the clean-up that follows passing one."""
    budget = Budget(memory=UNLIMITED)
    budget.outer, budget.is_exempt = None, True
    return budget
