"""A lock whose waiting obeys the limits and Ctrl-C. Take it only from compiled code.

In interpreted code, Ctrl-C could fall between taking the lock and guarding it.
"""
# Compiled by mypyc.

from __future__ import annotations

from _thread import RLock
from typing import Final, final

from trisat._core.budget import current_budget

_SECONDS_PER_WAIT: Final = 0.05


@final
class Lock:
    def __init__(self) -> None:
        # Re-entrant, so that a thread which interrupts itself gets an error and does not hang.
        lock = RLock()
        self._acquire: Final = lock.acquire
        self._release: Final = lock.release
        self._is_held = False

    def acquire(self) -> None:
        if not self._is_held:
            self._acquire()
        else:
            while not self._acquire(True, _SECONDS_PER_WAIT):
                current_budget().poll()
        if self._is_held:
            self._release()
            raise RuntimeError("a signal handler or finaliser used a trie during another operation")
        self._is_held = True

    def release(self) -> None:
        self._is_held = False
        self._release()
