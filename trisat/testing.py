"""The conformance suite for a `ClauseSet`. Ours pass it, and so should a plug-in.

It needs neither pytest nor Hypothesis, and the same seed gives the same cases.

>>> from trisat import ClauseList
>>> check_structure(ClauseList, cases=5)
"""

from __future__ import annotations

import random
from collections.abc import Iterable, Iterator

from trisat._conformance.laws import CHECKS as _CHECKS, Case as _Case, Check as _Check
from trisat._conformance.oracle import random_clauses as _random_clauses
from trisat._core.clause_set import ClauseSet
from trisat._core.errors import TrisatError, UsageError
from trisat._core.limits import limits

__all__ = ["CHECKS", "ConformanceError", "check_structure"]

# The names of the checks, in the order in which they run.
CHECKS = tuple(_CHECKS)
# A faulty structure can send a driver round in circles.
_SECONDS_PER_CASE = 30


class ConformanceError(TrisatError, AssertionError):
    """A structure failed the `check` of this name on these `clauses`."""

    check: str
    clauses: list[list[int]]


def check_structure(
    structure: type[ClauseSet],
    *,
    seed: int = 0,
    cases: int = 200,
    checks: str | Iterable[str] = CHECKS,
) -> None:
    """Try the operations of `structure`, and every driver on it, against truth tables.

    Each of `checks` gets up to `cases` small random formulas. The first failure raises
    `ConformanceError`, with the formula shrunk as far as it still fails. It takes a few seconds.

    >>> from trisat import ClauseList
    >>> class Forgetful(ClauseList):
    ...     def units(self):
    ...         return []
    >>> try:
    ...     check_structure(Forgetful, checks="units")
    ... except ConformanceError as error:
    ...     print(error)
    Forgetful fails the check 'units' on [[1]]: units() is [], not [1]
    """
    if not (isinstance(structure, type) and issubclass(structure, ClauseSet)):
        raise UsageError(f"expected a subclass of trisat.ClauseSet, not {structure!r}")
    if type(cases) is not int or cases < 1:
        raise UsageError(f"cases must be a whole number, 1 or more, not {cases!r}")
    names = [checks] if isinstance(checks, str) else list(checks)
    if not names or any(name not in CHECKS for name in names):
        raise UsageError(f"checks must be some of {', '.join(CHECKS)}, not {names}")
    for name in names:
        check, most = _CHECKS[name]
        chance = random.Random(f"{seed} {name}")
        for number in range(min(cases, most or cases)):
            case = _Case(structure, _random_clauses(chance, number), chance.getrandbits(32))
            if (fault := _fault(check, case)) is not None:
                raise _report(name, *_shrunk(check, case, fault))


def _fault(check: _Check, case: _Case) -> Exception | None:
    try:
        with limits(timeout=_SECONDS_PER_CASE):
            check(case)
    except Exception as error:
        return error
    return None


def _shrunk(check: _Check, case: _Case, fault: Exception) -> tuple[_Case, Exception]:
    shrinking = not isinstance(fault, TrisatError)  # Each try at a time-out would take as long.
    while shrinking:
        for clauses in _smaller(case.clauses):
            smaller = _Case(case.kind, clauses, case.seed)
            if (same := _fault(check, smaller)) is not None and type(same) is type(fault):
                case, fault = smaller, same
                break
        else:
            shrinking = False
    return case, fault


def _smaller(clauses: list[list[int]]) -> Iterator[list[list[int]]]:
    for i in range(len(clauses)):
        yield [*clauses[:i], *clauses[i + 1 :]]
    for i, clause in enumerate(clauses):
        for j in range(len(clause)):
            yield [*clauses[:i], [*clause[:j], *clause[j + 1 :]], *clauses[i + 1 :]]


def _report(name: str, case: _Case, fault: Exception) -> ConformanceError:
    what = fault if type(fault) is AssertionError else f"{type(fault).__name__}: {fault}"
    error = ConformanceError(
        f"{case.kind.__name__} fails the check {name!r} on {case.clauses}: {what}"
    )
    error.check, error.clauses, error.__cause__ = name, case.clauses, fault
    return error
