"""Trying checks on random formulas, and shrinking the first formula that fails."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from random import Random
from typing import Generic, TypeVar

import attrs

from trisat._conformance.oracle import CORNERS
from trisat._core.errors import LimitError, PluginError, UsageError
from trisat._core.limits import limits

Case = TypeVar("Case")
Formula = list[list[int]]

# A faulty structure can send a driver round in circles.
_SECONDS_PER_CASE = 30


@attrs.frozen
class Failure:
    check: str
    clauses: Formula
    fault: Exception

    def __str__(self) -> str:
        fault = self.fault
        is_complaint = type(fault) in (AssertionError, PluginError)
        what = fault if is_complaint else f"{type(fault).__name__}: {fault}"
        return f"fails the check {self.check!r} on {self.clauses}: {what}"


@attrs.frozen
class Suite(Generic[Case]):
    # Each check, and the most cases that it needs, if that is few.
    checks: Mapping[str, tuple[Callable[[Case], None], int | None]]
    random_clauses: Callable[[Random], Formula]
    # From a formula and a seed.
    new_case: Callable[[Formula, int], Case]

    def chosen(self, checks: str | Iterable[str], cases: int) -> list[str]:
        """A choice that would check nothing raises `UsageError`."""
        if type(cases) is not int or cases < 1:
            raise UsageError(f"cases must be a whole number, 1 or more, not {cases!r}")
        names = [checks] if isinstance(checks, str) else list(checks)
        if not names or any(name not in self.checks for name in names):
            raise UsageError(f"checks must be some of {', '.join(self.checks)}, not {names}")
        return names

    def first_failure(self, names: Iterable[str], seed: int, cases: int) -> Failure | None:
        for name in names:
            chance = Random(f"{seed} {name}")
            for number in range(min(cases, self.checks[name][1] or cases)):
                clauses = CORNERS[number] if number < len(CORNERS) else self.random_clauses(chance)
                case_seed = chance.getrandbits(32)
                if failure := self._failure(name, clauses, case_seed):
                    return self._shrunk(failure, case_seed)
        return None

    def _failure(self, name: str, clauses: Formula, seed: int) -> Failure | None:
        try:
            with limits(timeout=_SECONDS_PER_CASE):
                self.checks[name][0](self.new_case(clauses, seed))
        except Exception as error:
            return Failure(name, clauses, error)
        return None

    def _shrunk(self, failure: Failure, seed: int) -> Failure:
        # Each try at a time-out would take as long.
        while not isinstance(failure.fault, LimitError):
            for clauses in _smaller(failure.clauses):
                smaller = self._failure(failure.check, clauses, seed)
                if smaller and type(smaller.fault) is type(failure.fault):
                    failure = smaller
                    break
            else:
                break
        return failure


def require(holds: bool, complaint: str) -> None:
    # Not `assert`, which `python -O` would skip.
    if not holds:
        raise AssertionError(complaint)


def same(what: str, found: object, wanted: object) -> None:
    require(found == wanted, f"{what} is {found!r}, not {wanted!r}")


def _smaller(clauses: Formula) -> Iterator[Formula]:
    for i in range(len(clauses)):
        yield [*clauses[:i], *clauses[i + 1 :]]
    for i, clause in enumerate(clauses):
        for j in range(len(clause)):
            yield [*clauses[:i], [*clause[:j], *clause[j + 1 :]], *clauses[i + 1 :]]
