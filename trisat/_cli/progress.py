"""The live line on a terminal's stderr. A short run, or a redirected one, shows nothing."""

from __future__ import annotations

import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

from trisat._core import machine
from trisat._core.budget import MEGABYTE, Budget

_QUIET_SECONDS = 0.5
_SECONDS_PER_FRAME = 0.1
_STDERR = 2
_ERASE_LINE = "\r\x1b[K"
_is_shown = False


@contextmanager
def showing(budget: Budget, status: Callable[[], str]) -> Iterator[None]:
    """While the block runs under `budget`, show the time, the memory and `status()`."""
    due = _QUIET_SECONDS

    def draw() -> None:
        global _is_shown
        nonlocal due
        seconds = budget.seconds()
        if seconds >= due and _owns_terminal():
            due = seconds + _SECONDS_PER_FRAME
            line = f"{seconds:.1f} s  {machine.resident_bytes() // MEGABYTE} MB  {status()}"
            _is_shown = True
            # A line that wraps cannot be erased.
            _write(_ERASE_LINE + line[: (os.get_terminal_size(_STDERR).columns or 80) - 1])

    previous = budget.watcher
    if sys.stderr is not None and sys.stderr.isatty() and os.environ.get("TERM") != "dumb":
        budget.watcher = draw
    try:
        yield
    finally:
        budget.watcher = previous
        erase()


def erase() -> None:
    """Take the line away, before anything else is printed. It comes back by itself."""
    global _is_shown
    if _is_shown:
        _is_shown = False
        _write(_ERASE_LINE)


def _owns_terminal() -> bool:
    """False in a background job, whose line would overwrite the prompt."""
    if not os.isatty(_STDERR):
        return False
    with suppress(OSError, AttributeError):
        return os.tcgetpgrp(_STDERR) == os.getpgrp()
    return True


def _write(text: str) -> None:
    # Unbuffered, because a signal handler may draw in the middle of another write.
    with suppress(OSError):
        os.write(_STDERR, text.encode())
