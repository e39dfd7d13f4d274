"""Time and memory limits as users give them."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from numbers import Real

from trisat._core.budget import Budget
from trisat._core.errors import UsageError


def new_budget(timeout: float | None, memory: float | None) -> Budget:
    """A budget of `timeout` seconds from now and `memory` MB, once both are checked."""
    return Budget(_amount("timeout", timeout, "seconds"), _amount("memory", memory, "MB"))


def _amount(name: str, value: object, unit: str) -> float | None:
    if value is None:
        return None
    if isinstance(value, bool) or not isinstance(value, Real) or value < 0 or value != value:
        raise UsageError(f"{name} must be a number of {unit}, zero or more, not {value!r}")
    return float(value) if value < 1e18 else math.inf


@contextmanager
def limits(timeout: float | None = None, memory: float | None = None) -> Iterator[None]:
    """Bound all of trisat's work in a block, on this thread.

    `timeout` is in seconds. `memory` is the resident size of the whole process in MB; by default,
    four fifths of what the machine or container has. An operation that passes a limit raises
    `TimeLimitError` or `MemoryLimitError`, and `solve` answers unknown. Limits nest.

    >>> from trisat import Trie
    >>> with limits(timeout=10):
    ...     Trie.from_clauses([[1, 2], [-1, 3]]).eliminate(1).clause_count
    1
    """
    with new_budget(timeout, memory):
        yield
