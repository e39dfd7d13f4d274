"""What a `Solver` keeps across its calls: its variables, its clock and its interrupts."""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from trisat._core.errors import SearchInterruptedError
from trisat._core.literals import check_literals, magnitude


@final
class Calls:
    """It outlives the clauses, which `delete` frees."""

    def __init__(self) -> None:
        self.largest_variable: i64 = 0
        self.interrupts: i64 = 0
        self.last_seconds = 0.0
        self.all_seconds = 0.0

    def checked(self, values: object, what: str) -> list[int]:
        """The literals, whose variables count from now on."""
        literals = check_literals(values, what)
        for literal in literals:
            self.largest_variable = max(self.largest_variable, magnitude(literal))
        return literals


@final
class InterruptCheck:
    def __init__(self, calls: Calls) -> None:
        self._calls: Final = calls
        self._earlier: Final = calls.interrupts

    def check(self) -> None:
        """Raise if there has been an interrupt since this object was made."""
        if self._calls.interrupts != self._earlier:
            raise SearchInterruptedError("the search was interrupted")
