"""`Solver`: incremental CDCL, with the names and conventions of PySAT."""

from __future__ import annotations

import copy
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from numbers import Real
from typing import Any, ClassVar, Self

from trisat._api.enumeration import models
from trisat._api.incremental import Incremental
from trisat._core import pickles
from trisat._core.budget import UNLIMITED, Budget
from trisat._core.clause_set import packed_from
from trisat._core.cnf import Cnf
from trisat._core.errors import UnknownResultError, UsageError
from trisat._core.extension import completed
from trisat._core.literals import check_literals
from trisat._core.plugins import name_of
from trisat._core.result import Stats
from trisat._drivers.job import Job
from trisat._drivers.options import Structure, new_options
from trisat._drivers.problem import MAX_UNUSED_IN_MODEL, Input, from_neighbour, new_problem
from trisat._drivers.registry import ACTIVITY
from trisat._engine.monitor import Monitor, Pause
from trisat._proof.drat import Drat
from trisat._queries import audit
from trisat._queries.expansion import within_budget

# How hard `get_core` tries to refute the clauses without the assumptions.
_CONFLICTS_FOR_EMPTY_CORE = 200
_COUNTERS = ("restarts", "conflicts", "decisions", "propagations")
# The attributes that a copy takes over as they are. Stored pickles have them under these names.
_PLAIN_STATE = (
    *("_largest_variable", "_status", "_answer", "_satisfiable_clauses", "_proof_text"),
    *("_conflict_budget", "_propagation_budget", "_interrupted", "_last_seconds", "_all_seconds"),
)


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

    _PICKLE_VERSIONS: ClassVar = (1,)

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
        if heuristic not in (None, *ACTIVITY):
            offer = ", ".join(ACTIVITY)
            raise UsageError(f"Solver has no heuristic {name_of(heuristic)!r}; it has {offer}")
        options = new_options("cdcl", structure, heuristic, techniques, seed, audits=True)
        self._options = options
        self._arguments: dict[str, Any] = {
            "with_proof": with_proof,
            "structure": options.structure,
            "heuristic": heuristic,
            "techniques": dict(techniques or {}),
            "seed": options.seed,
        }
        self._monitor = Monitor(Budget())
        self._formula: Incremental | None = Incremental(options, self._monitor)
        self._proof_text = bytearray()
        if with_proof:
            if options.clause_set is not None:
                raise UsageError(f"Solver cannot write a proof on {options.structure_name}")
            self._monitor.proof = Drat(self._proof_text.extend, False, self._formula.numbering)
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

    def copy(self) -> Self:
        """An independent solver with the same clauses, learnt ones too. O(literals).

        `copy.copy`, `copy.deepcopy` and `pickle` do the same.

        >>> solver = Solver(bootstrap_with=[[1, 2], [-1]])
        >>> other = solver.copy()
        >>> other.add_clause([-2])
        >>> solver.solve(), other.solve()
        (True, False)
        """
        return copy.copy(self)

    def __reduce__(self) -> tuple[Any, ...]:
        seconds, state = (self._last_seconds, self._all_seconds), {}
        if self._formula is not None:
            with self._working() as formula:
                state = {"formula": formula.state()}
        self._last_seconds, self._all_seconds = seconds
        if isinstance(self._monitor.proof, Drat):
            self._monitor.proof.flush()
        own = {*_PLAIN_STATE, "_arguments", "_options", "_monitor", "_formula", "_interrupts"}
        rest = {
            "arguments": self._arguments,
            "counters": {name: getattr(self._monitor, name) for name in _COUNTERS},
            "plain": {name: copy.copy(getattr(self, name)) for name in _PLAIN_STATE},
            "subclass": None if type(self) is Solver else type(self),
        }
        # These are set once the solver exists, because they may refer to it.
        attributes = {name: value for name, value in vars(self).items() if name not in own}
        return *pickles.reduce("trisat.Solver", 1, state | rest), attributes

    @classmethod
    def _restore(cls, version: int, state: dict[str, Any]) -> Solver:
        solver: Solver = object.__new__(state["subclass"] or cls)
        Solver.__init__(solver, **state["arguments"])
        if "formula" in state:
            solver._live().restore(state["formula"])
        else:
            Solver.delete(solver)
        solver._monitor.add(Stats(**state["counters"]))
        solver._proof_text += state["plain"]["_proof_text"]
        vars(solver).update(state["plain"], _proof_text=solver._proof_text)
        return solver

    def delete(self) -> None:
        """Free the clauses. Solving or adding after that raises `UsageError`."""
        self._formula = self._status = None

    def add_clause(self, clause: Iterable[int], no_return: bool = True) -> bool | None:
        """Add a clause, in O(length). Unless `no_return`, say whether the unit rule still holds."""
        original = self._live().original
        literals = check_literals(clause, f"clause {original.count() + 1}")
        self._note(literals)
        original.add(literals)
        return None if no_return else self._is_consistent()

    def append_formula(self, formula: Input, no_return: bool = True) -> bool | None:
        """As `add_clause`, for all the clauses of anything that `solve` takes; or none of them."""
        formula = from_neighbour(formula)
        clauses = packed_from(formula)
        self._live().original.extend(clauses)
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
        self._monitor.budget.is_paused = True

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
        unsure = self._answer and self._satisfiable_clauses < self._live().original.count()
        if unsure and self._search([], _CONFLICTS_FOR_EMPTY_CORE, UNLIMITED, False)[0] is False:
            self._answer = []
        return self._answer.copy()

    def get_proof(self) -> list[str]:
        """The lines of a DRAT proof of all that was learnt so far. Needs `with_proof=True`."""
        if not isinstance(self._monitor.proof, Drat):
            raise UsageError("there is no proof: make the solver with with_proof=True")
        self._monitor.proof.flush()
        return self._proof_text.decode().splitlines()

    def propagate(
        self, assumptions: Iterable[int] = (), phase_saving: int = 0
    ) -> tuple[bool, list[int]]:
        """Apply only the unit rule: whether it met no conflict, and the literals that it set.

        These include the assumptions, but not what the clauses force by themselves.
        """
        literals = self._checked(assumptions, "the assumptions")
        with self._working() as formula:
            return formula.implied(literals, bool(phase_saving))

    def set_phases(self, literals: Iterable[int] = (), hard: bool = False) -> None:
        """Decide these signs from now on."""
        literals = self._checked(literals, "the phases")
        with self._working() as formula:
            formula.force_phases(literals)

    def enum_models(
        self, assumptions: Iterable[int] = (), projection: Iterable[int] = ()
    ) -> Iterator[list[int]]:
        """Each model once, lazily, or each distinct part of one on the variables of `projection`.

        It adds no blocking clauses, so it leaves the solver as it was. It obeys clauses that are
        added meanwhile. An `interrupt` raises `UnknownResultError`.
        """
        original, before = self._live().original, (self._status, self._answer)
        assumed = check_literals(assumptions, "the assumptions")
        projected = check_literals(projection, "the projection")
        largest = max([self._largest_variable, *map(abs, assumed + projected)])
        known, budget = original.count(), Budget()
        budget.watcher = self._interrupt_check()
        found = models(
            Cnf(original.copy(), largest), assumptions=assumed, project=projected or None
        )
        for model in within_budget(budget, found):
            budget.watcher()
            if projected:
                if self.solve(model + assumed):
                    value = {abs(literal): literal for literal in model}
                    yield [value[v] for v in projected]
            elif self._largest_variable > largest:
                yield from self.enum_models(model)
            elif original.count() == known or self.solve(model):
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
        return self._live().original.count()

    def accum_stats(self) -> dict[str, int]:
        """The restarts, conflicts, decisions and propagations of all calls."""
        return {name: getattr(self._monitor, name) for name in _COUNTERS}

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
        budgets = budgets if limited else (UNLIMITED, UNLIMITED)
        status, found = self._search(literals, *budgets, limited)
        if status:
            self._answer = self._model(found)
        elif status is not None:
            core = set(self._live().numbering.outer_literals(found))
            self._answer = [literal for literal in literals if literal in core]
        if status is not None and self._options.is_audited:
            self._audit(status)
        self._status = status
        return status

    def _audit(self, status: bool) -> None:
        options, clauses = self._options, self._live().original
        if status:
            audit.confirm_model(options, clauses, self._answer)
        else:
            problem = new_problem(Cnf(clauses.copy()), assumptions=self._answer)
            job = Job(problem, options, options.new_monitor())
            audit.confirm_refutation(job, problem.assumptions)

    def _search(
        self, literals: list[int], conflicts: int, propagations: int, obeys_old_interrupt: bool
    ) -> tuple[bool | None, list[int]]:
        """The answer, and the model or the core in inner literals."""
        check = self._interrupt_check()
        if self._interrupted and obeys_old_interrupt:
            return None, []
        try:
            with self._working() as formula:
                # Building can only be given up. A search can pause, and keep what it has learnt.
                budget = self._monitor.budget
                budget.watcher = check
                search = formula.ready(literals)
                budget.watcher, budget.is_paused = None, False
                check()
                search.assume(formula.numbering.inner_literals(literals))
                with Pause(self._monitor, UNLIMITED, conflicts, propagations):
                    status = search.run()
        except _InterruptedError:
            return None, []
        if status:
            self._satisfiable_clauses = formula.original.count()
        return status, search.assignment.literals() if status else search.core

    def _interrupt_check(self) -> Callable[[], None]:
        """A function that raises once `interrupt` has been called after now."""
        earlier = self._interrupts

        def check() -> None:
            if self._interrupts != earlier:
                raise _InterruptedError("the search was interrupted")

        return check

    def _model(self, inner: list[int]) -> list[int]:
        numbering, seed = self._live().numbering, self._arguments["seed"]
        if self._largest_variable - numbering.count() > MAX_UNUSED_IN_MODEL:
            full = completed(inner, numbering.count(), seed)
            return sorted(numbering.outer_literals(full), key=abs)
        return completed(numbering.outer_literals(inner), self._largest_variable, seed)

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

    def _live(self) -> Incremental:
        if self._formula is None:
            raise UsageError("this solver has been deleted")
        return self._formula

    @contextmanager
    def _working(self) -> Iterator[Incremental]:
        """Work under the caller's limits. An exception costs the learnt clauses, and no more."""
        formula, budget = self._live(), Budget()
        budget.visits = self._monitor.budget.visits
        self._monitor.budget = budget
        try:
            with budget:
                yield formula
        except BaseException:
            formula.abandon()
            raise
        finally:
            self._last_seconds = budget.seconds()
            self._all_seconds += self._last_seconds
