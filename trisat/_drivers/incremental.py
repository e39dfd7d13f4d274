"""`Solver`: incremental CDCL, with the names and conventions of PySAT."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from numbers import Real
from typing import Self

from trisat._core.budget import UNLIMITED, Budget
from trisat._core.clause_set import packed_from
from trisat._core.cnf import Cnf
from trisat._core.errors import UnknownResultError, UsageError
from trisat._core.literals import check_literals
from trisat._core.monitor import Monitor
from trisat._drivers.cdcl.session import Session
from trisat._drivers.numbering import completed
from trisat._drivers.plan import Structure, new_plan
from trisat._drivers.problem import MAX_UNUSED_IN_MODEL, Input, from_neighbour
from trisat._drivers.registry import ACTIVITY
from trisat._formats.drat import Drat

# How hard `get_core` tries to refute the clauses without the assumptions.
_CONFLICTS_FOR_EMPTY_CORE = 200


class _InterruptedError(UnknownResultError):
    pass


def _allowance(budget: float) -> int:
    if not isinstance(budget, Real):
        raise UsageError(f"a budget must be a number, not {budget!r}")
    return int(budget) if 1 <= budget < UNLIMITED else UNLIMITED


class Solver:
    """A solver that keeps its learnt clauses from one call to the next.

    A script for PySAT changes its import only: `name`, `use_timer`, `incr` and `warm_start` are
    accepted and have no effect. The last four arguments are those of `solve`, but no variable is
    ever eliminated. Only `interrupt` may be called from another thread.

    >>> with Solver(bootstrap_with=[[-1, 2], [-2, 3]]) as solver:
    ...     solver.solve([1]), solver.get_model()
    ...     solver.solve([1, 4, -3]), solver.get_core()
    (True, [1, 2, 3])
    (False, [1, -3])
    """

    def __init__(
        self,
        name: str | Input | None = None,
        bootstrap_with: Input | None = None,
        use_timer: bool = False,
        *,
        with_proof: bool = False,
        incr: bool = False,
        warm_start: bool = False,
        structure: Structure | None = None,
        heuristic: str | None = None,
        techniques: Mapping[str, bool] | None = None,
        seed: int = 0,
    ) -> None:
        if heuristic is not None and heuristic not in ACTIVITY:
            raise UsageError(f"Solver has no heuristic {heuristic!r}; it has {', '.join(ACTIVITY)}")
        plan = new_plan("cdcl", structure, heuristic, techniques, seed)
        self._monitor = Monitor(Budget())
        self._session: Session | None = Session(plan, self._monitor)
        self._proof_text: list[bytes] = []
        if with_proof:
            if plan.clause_set is not None:
                raise UsageError(f"Solver cannot write a proof on {plan.structure_name}")
            names = self._session.numbering.names
            self._monitor.proof = Drat(self._proof_text.append, False, names)
        self._largest_variable = 0
        self._status: bool | None = None
        self._answer: list[int] = []
        self._satisfiable_clauses = 0
        self._conflict_budget = self._propagation_budget = UNLIMITED
        self._interrupted = False
        self._interrupts = 0
        self._last_seconds = self._all_seconds = 0.0
        # PySAT's classes for single solvers take the clauses first.
        for formula in (None if isinstance(name, str) else name, bootstrap_with):
            if formula is not None:
                self.append_formula(formula)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.delete()

    def delete(self) -> None:
        """Free the clauses. Solving or adding after that raises `UsageError`."""
        self._session = self._status = None

    def add_clause(self, clause: Iterable[int], no_return: bool = True) -> bool | None:
        """Add a clause, in O(length). Unless `no_return`, say whether the unit rule still holds."""
        given = self._live().given
        literals = check_literals(clause, f"clause {given.count() + 1}")
        self._note(literals)
        given.add(literals)
        return None if no_return else self._is_consistent()

    def append_formula(self, formula: Input, no_return: bool = True) -> bool | None:
        """As `add_clause`, for all the clauses of anything that `solve` takes; or none of them."""
        formula = from_neighbour(formula)
        clauses = packed_from(formula)
        self._live().given.extend(clauses)
        declared = formula.variable_count if isinstance(formula, Cnf) else clauses.max_variable()
        self._note([declared])
        return None if no_return else self._is_consistent()

    def solve(self, assumptions: Iterable[int] = ()) -> bool:
        """Whether there is a model in which all `assumptions` hold. It ignores the budgets.

        An `interrupt` during the call raises `UnknownResultError`.
        """
        status = self._solve(assumptions, limited=False)
        if status is None:
            raise UnknownResultError("the search was interrupted; solve_limited gives None instead")
        return status

    def solve_limited(
        self, assumptions: Iterable[int] = (), expect_interrupt: bool = False
    ) -> bool | None:
        """As `solve`, but None when a budget is spent or `interrupt` has been called."""
        return self._solve(assumptions, limited=True)

    def conf_budget(self, budget: int = -1) -> None:
        """Allow each later `solve_limited` so many conflicts. Zero or less means no limit."""
        self._conflict_budget = _allowance(budget)

    def prop_budget(self, budget: int = -1) -> None:
        """Allow each later `solve_limited` so many propagations. Zero or less means no limit."""
        self._propagation_budget = _allowance(budget)

    def interrupt(self) -> None:
        """Stop the running search, and each `solve_limited` until `clear_interrupt`."""
        self._interrupted = True
        self._interrupts += 1
        if (session := self._session) is not None and (search := session.search) is not None:
            search.interrupted = True

    def clear_interrupt(self) -> None:
        """Let `solve_limited` run again."""
        self._interrupted = False

    def get_status(self) -> bool | None:
        """The last answer, or None if there is none."""
        return self._status

    def get_model(self) -> list[int] | None:
        """After True, a literal for each variable from 1 to `nof_vars()`. Otherwise None."""
        return self._answer.copy() if self._status else None

    def get_core(self) -> list[int] | None:
        """After False, assumptions that cannot all hold. Otherwise None.

        It is `[]` if the clauses are known to be unsatisfiable by themselves, or a short further
        search shows it.
        """
        if self._status is not False:
            return None
        unsure = self._answer and self._satisfiable_clauses < self._live().given.count()
        if unsure and self._search([], _CONFLICTS_FOR_EMPTY_CORE, UNLIMITED, False) is False:
            self._answer = []
        return self._answer.copy()

    def get_proof(self) -> list[str]:
        """The lines of a DRAT proof of all that was learnt so far. Needs `with_proof=True`."""
        if not isinstance(self._monitor.proof, Drat):
            raise UsageError("there is no proof: make the solver with with_proof=True")
        self._monitor.proof.flush()
        return b"".join(self._proof_text).decode().splitlines()

    def propagate(
        self, assumptions: Iterable[int] = (), phase_saving: int = 0
    ) -> tuple[bool, list[int]]:
        """Apply only the unit rule: whether it met no conflict, and the literals that it set.

        These include the assumptions, but not what the clauses force by themselves.
        """
        literals = self._checked(assumptions, "the assumptions")
        with self._working() as session:
            return session.implied(literals, bool(phase_saving))

    def set_phases(self, literals: Iterable[int] = (), hard: bool = False) -> None:
        """Guess these signs from now on."""
        literals = self._checked(literals, "the phases")
        with self._working() as session:
            session.prefer(literals)

    def enum_models(
        self, assumptions: Iterable[int] = (), projection: Iterable[int] = ()
    ) -> Iterator[list[int]]:
        """Each model once, lazily, or each distinct part of one on the variables of `projection`.

        It adds no blocking clauses, so it leaves the solver as it was. It obeys clauses that are
        added meanwhile. An `interrupt` raises `UnknownResultError`.
        """
        from trisat._queries.enumeration import models
        from trisat._queries.expansion import under

        given, before = self._live().given, (self._status, self._answer)
        assumed = check_literals(assumptions, "the assumptions")
        shown = check_literals(projection, "the projection")
        largest = max([self._largest_variable, *map(abs, assumed + shown)])
        known, budget = given.count(), Budget()
        budget.watcher = self._interrupt_check()
        found = models(Cnf(given.copy(), largest), assumptions=assumed, project=shown or None)
        for model in under(budget, found):
            budget.watcher()
            if shown:
                if self.solve(model + assumed):
                    value = {abs(literal): literal for literal in model}
                    yield [value[v] for v in shown]
            elif self._largest_variable > largest:
                yield from self.enum_models(model)
            elif given.count() == known or self.solve(model):
                self._status, self._answer = True, model.copy()
                yield model
        self._status, self._answer = before

    def supports_atmost(self) -> bool:
        """False: there are no cardinality constraints."""
        return False

    def nof_vars(self) -> int:
        """The largest variable so far."""
        return self._largest_variable

    def nof_clauses(self) -> int:
        """The number of clauses added."""
        return self._live().given.count()

    def accum_stats(self) -> dict[str, int]:
        """The restarts, conflicts, decisions and propagations of all calls."""
        names = "restarts", "conflicts", "decisions", "propagations"
        return {name: getattr(self._monitor, name) for name in names}

    def time(self) -> float:
        """The seconds that the last call took."""
        return self._last_seconds

    def time_accum(self) -> float:
        """The seconds that all calls took."""
        return self._all_seconds

    def _solve(self, assumptions: Iterable[int], limited: bool) -> bool | None:
        literals = list(dict.fromkeys(self._checked(assumptions, "the assumptions")))
        self._status = None
        budgets = (self._conflict_budget, self._propagation_budget)
        status = self._search(literals, *(budgets if limited else (UNLIMITED, UNLIMITED)), limited)
        session = self._live()
        if status is None:
            return None
        assert session.search is not None
        if status:
            self._answer = self._model(session, session.search.assignment.literals())
        else:
            core = set(session.numbering.outer_literals(session.search.core))
            self._answer = [literal for literal in literals if literal in core]
        self._status = status
        return status

    def _search(
        self, literals: list[int], conflicts: int, propagations: int, obeys_old_interrupt: bool
    ) -> bool | None:
        check = self._interrupt_check()
        if self._interrupted and obeys_old_interrupt:
            return None
        try:
            with self._working() as session:
                # Building can only be given up. A search can pause, and keep what it has learnt.
                self._monitor.budget.watcher = check
                search = session.ready(literals)
                self._monitor.budget.watcher, search.interrupted = None, False
                check()
                search.assume(session.inner(literals))
                search.conflict_limit = self._monitor.conflicts + conflicts
                search.propagation_limit = self._monitor.propagations + propagations
                status = search.run()
        except _InterruptedError:
            return None
        if status:
            self._satisfiable_clauses = session.given.count()
        return status

    def _interrupt_check(self) -> Callable[[], None]:
        """A function that raises once `interrupt` has been called after now."""
        earlier = self._interrupts

        def check() -> None:
            if self._interrupts != earlier:
                raise _InterruptedError("the search was interrupted")

        return check

    def _model(self, session: Session, inner: list[int]) -> list[int]:
        count = session.numbering.count()
        if self._largest_variable - count > MAX_UNUSED_IN_MODEL:
            return sorted(session.numbering.outer_literals(completed(inner, count)), key=abs)
        return completed(session.numbering.outer_literals(inner), self._largest_variable)

    def _is_consistent(self) -> bool:
        if self.propagate()[0]:
            return True
        self._status, self._answer = False, []
        return False

    def _checked(self, literals: Iterable[int], what: str) -> list[int]:
        checked = check_literals(literals, what)
        self._note(checked)
        return checked

    def _note(self, literals: list[int]) -> None:
        self._largest_variable = max([self._largest_variable, *map(abs, literals)])

    def _live(self) -> Session:
        if self._session is None:
            raise UsageError("this solver has been deleted")
        return self._session

    @contextmanager
    def _working(self) -> Iterator[Session]:
        """Work under the caller's limits. An exception costs the learnt clauses, and no more."""
        session, budget = self._live(), Budget()
        budget.visits = self._monitor.budget.visits
        self._monitor.budget = budget
        try:
            with budget:
                yield session
        except BaseException:
            session.abandon()
            raise
        finally:
            self._last_seconds = budget.seconds()
            self._all_seconds += self._last_seconds
