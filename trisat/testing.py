"""The conformance suites for a `ClauseSet` and a `Propagator`, which a plug-in should pass.

They need neither pytest nor Hypothesis, and the same seed gives the same cases.

>>> from trisat import ClauseList
>>> check_structure(ClauseList, cases=5)
"""

from __future__ import annotations

from collections.abc import Iterable

from trisat._conformance import laws as _laws, propagator_laws as _propagator_laws
from trisat._conformance.running import Failure as _Failure
from trisat._core.clause_set import ClauseSet
from trisat._core.errors import TrisatError, UsageError
from trisat._core.plugins import kind_of as _kind_of
from trisat._core.propagator import Propagator

__all__ = ["CHECKS", "ConformanceError", "check_propagator", "check_structure"]

# The names of the checks of `check_structure`, in the order in which they run.
CHECKS = tuple(_laws.CHECKS)


class ConformanceError(TrisatError, AssertionError):
    """A structure or propagator failed the `check` of this name on these `clauses`."""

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

    Variables go up to 2**31 - 2. A class that cannot hold so large a one, such as a bit mask,
    declares its limit in a class attribute: `LARGEST_VARIABLE = 64`.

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
    suite = _laws.suite(structure)
    # Always first, because the other checks could hang on a structure that fails it.
    names = dict.fromkeys(["large_variables", *suite.chosen(checks, cases)])
    _report(structure, suite.first_failure(names, seed, cases))


def check_propagator(
    propagator: type[Propagator],
    *,
    seed: int = 0,
    cases: int = 200,
    checks: str | Iterable[str] = tuple(_propagator_laws.CHECKS),
) -> None:
    """Try `propagator` on random decisions, and under every search, against the unit rule.

    The checks are "assign", "unassign", "add_clause", "independence" (of two instances), "drivers"
    and "depth". The arguments, the error and the cost are as for `check_structure`.

    >>> from trisat import Propagator
    >>> class Idle(Propagator):
    ...     def __init__(self, clauses, variable_count): pass
    ...     def add_clause(self, clause): pass
    ...     def assign(self, literal): return []
    ...     def unassign(self, literal): pass
    >>> try:
    ...     check_propagator(Idle)
    ... except ConformanceError as error:
    ...     print(error)
    Idle fails the check 'assign' on ...: the propagator Idle missed that ... implies ...
    """
    if not (isinstance(propagator, type) and issubclass(propagator, Propagator)):
        raise UsageError(f"expected a subclass of trisat.Propagator, not {propagator!r}")
    _kind_of(propagator)
    suite = _propagator_laws.suite(propagator)
    _report(propagator, suite.first_failure(suite.chosen(checks, cases), seed, cases))


def _report(kind: type, failure: _Failure | None) -> None:
    if failure is not None:
        error = ConformanceError(f"{kind.__name__} {failure}")
        error.check, error.clauses = failure.check, failure.clauses
        raise error from failure.fault
