"""`Solver`: incremental CDCL, with the names and conventions of PySAT."""

from __future__ import annotations

import copy
import math
from collections.abc import Iterable, Iterator, Mapping
from functools import partial
from itertools import islice
from numbers import Real
from typing import Any, ClassVar, Self

from trisat._api.calls import Calls, InterruptCheck
from trisat._api.enumeration import models
from trisat._api.incremental import Incremental
from trisat._api.unsupported import Unsupported
from trisat._core import pickles
from trisat._core.budget import UNLIMITED, Budget, within_budget
from trisat._core.clause_set import ClauseSet
from trisat._core.cnf import Cnf, to_packed
from trisat._core.constraint import new_linear, new_parity
from trisat._core.errors import UnknownResultError, UsageError
from trisat._core.literals import check_literals, check_variable, check_variables, describe
from trisat._core.neighbours import from_neighbour
from trisat._core.plugins import name_of
from trisat._core.result import Stats
from trisat._drivers.job import Job
from trisat._drivers.options import Structure, new_options
from trisat._drivers.problem import Input, is_unlistable, new_problem
from trisat._drivers.registry import ACTIVITY
from trisat._engine.monitor import Monitor
from trisat._proof.drat import Drat
from trisat._queries import audit

_COUNTERS = ("restarts", "conflicts", "decisions", "propagations")
# The attributes that a copy takes over as they are. Stored pickles have them under these names.
_PLAIN_STATE = (
    "_status",
    "_answer",
    "_proof_text",
    "_conflict_budget",
    "_propagation_budget",
    "_interrupted",
)
# Stored pickles have these attributes of `Calls` with an underscore in front.
_CALLS_STATE = ("largest_variable", "last_seconds", "all_seconds")


def _allowance(budget: float) -> int:
    if not isinstance(budget, Real):
        raise UsageError(f"a budget must be a number, not {budget!r}")
    return int(budget) if 1 <= budget < UNLIMITED else UNLIMITED


class Solver(Unsupported):
    """A solver that keeps its learnt clauses from one call to the next.

    `trisat.solvers` has it under PySAT's class names. `name`, `use_timer`, `incr` and `warm_start`
    are accepted and have no effect. The last four arguments are those of `solve`, but no variable
    is ever eliminated. Only `interrupt` may be called from another thread.

    >>> with Solver(bootstrap_with=[[-1, 2], [-2, 3]]) as solver:
    ...     solver.solve([1]), solver.get_model()
    ...     solver.solve([1, 4, -3]), solver.get_core()
    (True, [1, 2, 3])
    (False, [1, -3])
    """

    _PICKLE_VERSIONS: ClassVar = (1, 2)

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
        # Short calls seldom leave focused mode, where VMTF would do worse under many assumptions.
        options = new_options(
            "cdcl", structure, heuristic or "vsids", techniques, seed, audits=True
        )
        self._options, self._is_audited = options, options.is_audited
        self._arguments: dict[str, Any] = {
            "with_proof": with_proof,
            "structure": options.structure,
            "heuristic": heuristic,
            "techniques": dict(techniques or {}),
            "seed": options.seed,
        }
        self._monitor = Monitor(Budget())
        self._call_history = Calls()
        self._formula: Incremental | None = Incremental(options, self._monitor, self._call_history)
        self._proof_text = bytearray()
        if with_proof:
            if options.clause_set is not None:
                raise UsageError(f"Solver cannot write a proof on {options.structure_name}")
            self._monitor.proof = Drat(self._proof_text.extend, False, self._formula.numbering)
        self._status: bool | None = None
        # The model or the core. Most are never asked for, so it is None until it is.
        self._answer: list[int] | None = []
        self._conflict_budget = self._propagation_budget = UNLIMITED
        self._interrupted = False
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
        calls, state = self._call_history, {}
        plain = {f"_{name}": getattr(calls, name) for name in _CALLS_STATE}
        if self._formula is not None:
            self._found()
            with self._formula:
                state = {"formula": self._formula.state()}
        calls.last_seconds, calls.all_seconds = plain["_last_seconds"], plain["_all_seconds"]
        if isinstance(self._monitor.proof, Drat):
            self._monitor.proof.flush()
        own = {
            *_PLAIN_STATE,
            "_arguments",
            "_options",
            "_is_audited",
            "_monitor",
            "_formula",
            "_call_history",
        }
        rest = {
            "arguments": self._arguments,
            "counters": {name: getattr(self._monitor, name) for name in _COUNTERS},
            "plain": plain | {name: copy.copy(getattr(self, name)) for name in _PLAIN_STATE},
            "subclass": None if type(self) is Solver else type(self),
        }
        # These are set once the solver exists, because they may refer to it.
        attributes = {name: value for name, value in vars(self).items() if name not in own}
        return *pickles.reduce("trisat.Solver", 2, state | rest), attributes

    @classmethod
    def _restore(cls, version: int, state: dict[str, Any]) -> Solver:
        solver: Solver = object.__new__(state["subclass"] or cls)
        Solver.__init__(solver, **state["arguments"])
        if "formula" in state:
            solver._live().restore(state["formula"])
        else:
            Solver.delete(solver)
        solver._monitor.add(Stats(**state["counters"]))
        plain = state["plain"]
        solver._proof_text += plain["_proof_text"]
        vars(solver).update(
            {name: plain[name] for name in _PLAIN_STATE}, _proof_text=solver._proof_text
        )
        for name in _CALLS_STATE:
            setattr(solver._call_history, name, plain[f"_{name}"])
        return solver

    def delete(self) -> None:
        """Free the clauses. Solving or adding after that raises `UsageError`."""
        self._formula = self._status = None

    def add_clause(self, clause: Iterable[int], no_return: bool = True) -> bool | None:
        """Add a clause, in O(length). Unless `no_return`, say whether the unit rule still holds."""
        self._live().add(clause)
        return None if no_return else self._is_consistent()

    def append_formula(self, formula: Input, no_return: bool = True) -> bool | None:
        """As `add_clause`, for all of anything that `solve` takes; or none of it."""
        formula = from_neighbour(formula)
        if isinstance(formula, ClauseSet):
            is_listed = self._arguments["with_proof"] or not is_unlistable(formula)
            formula = formula.to_cnf() if is_listed else Cnf([], constraints=[formula])
        cnf = formula if isinstance(formula, Cnf) else Cnf(formula)
        if cnf.constraints and self._arguments["with_proof"]:
            raise UsageError(
                "a checker reads only clauses, so with a proof there are no constraints"
            )
        live, calls = self._live(), self._call_history
        live.original.extend(to_packed(cnf.clauses))
        live.constraints.extend(cnf.constraints)
        calls.largest_variable = max(calls.largest_variable, cnf.variable_count)
        return None if no_return else self._is_consistent()

    def add_atmost(
        self,
        lits: Iterable[int],
        k: int,
        weights: Iterable[int] | None = (),
        no_return: bool = True,
    ) -> bool | None:
        """At most `k` of the literals are true; or their `weights`, if any, add up to at most that.

        It takes a few clauses for each node of `trisat.constraints.at_most`. No helper variable
        ever shows, or collides with yours. The result is as for `add_clause`.

        >>> solver = Solver()
        >>> solver.add_atmost([1, 2, 3], 1)
        >>> solver.propagate([2]), solver.nof_vars()
        ((True, [2, -1, -3]), 3)
        """
        is_unweighted = isinstance(weights, list | tuple) and not weights
        constraint = new_linear(lits, "<=", k, None if is_unweighted else weights)
        return Solver.append_formula(self, Cnf([], constraints=[constraint]), no_return)

    def add_xor_clause(
        self,
        lits: Iterable[int] | None = None,
        value: bool = True,
        *,
        xor_clause: Iterable[int] | None = None,
        rhs: bool | None = None,
    ) -> None:
        """The XOR of `lits` is `value`. pycryptosat calls them `xor_clause` and `rhs`. O(length).

        >>> solver = Solver()
        >>> solver.add_xor_clause([1, 2], False)
        >>> solver.solve([1, -2])
        False
        """
        literals: Any = xor_clause if lits is None else lits
        constraint = new_parity(literals, value if rhs is None else rhs)
        Solver.append_formula(self, Cnf([], constraints=[constraint]))

    def supports_atmost(self) -> bool:
        """True, unless the solver writes a proof. The aliases of `trisat.solvers` may differ."""
        return not self._arguments["with_proof"]

    def activate_atmost(self) -> None:
        """No effect: `add_atmost` needs no preparation."""

    def solve(self, assumptions: Iterable[int] = ()) -> bool:
        """Whether there is a model in which all `assumptions` hold. It ignores the budgets.

        An `interrupt` during the call raises `UnknownResultError`.
        """
        status = self._solve(assumptions, UNLIMITED, UNLIMITED)
        if status is None:
            raise UnknownResultError("the search was interrupted; solve_limited gives None instead")
        return status

    def solve_limited(
        self, assumptions: Iterable[int] = (), expect_interrupt: bool = False
    ) -> bool | None:
        """As `solve`, but None when a budget is spent or `interrupt` has been called."""
        if self._interrupted:
            self._call_history.checked(assumptions, "the assumptions")
            self._status = None
            return None
        return self._solve(assumptions, self._conflict_budget, self._propagation_budget)

    def conf_budget(self, budget: int = -1) -> None:
        """Allow each later `solve_limited` so many conflicts. Zero or less means no limit."""
        self._conflict_budget = _allowance(budget)

    def prop_budget(self, budget: int = -1) -> None:
        """Allow each later `solve_limited` so many propagations. Zero or less means no limit."""
        self._propagation_budget = _allowance(budget)

    def interrupt(self) -> None:
        """Stop the running search, and each `solve_limited` until `clear_interrupt`."""
        self._interrupted = True
        self._call_history.interrupts += 1
        self._monitor.budget.is_paused = True

    def clear_interrupt(self) -> None:
        """Let `solve_limited` run again."""
        self._interrupted = False

    def get_status(self) -> bool | None:
        """The last answer, or None if there is none."""
        return self._status

    def get_model(self) -> list[int] | None:
        """After True, a literal for each variable from 1 to `nof_vars()`. Otherwise None."""
        return self._found().copy() if self._status else None

    def get_core(self) -> list[int] | None:
        """After False, assumptions that cannot all hold. Otherwise None.

        It is `[]` if the search has refuted the clauses by themselves.
        """
        return self._found().copy() if self._status is False else None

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
        literals = self._call_history.checked(assumptions, "the assumptions")
        with (formula := self._live()):
            return formula.implied(literals, bool(phase_saving))

    def set_phases(self, literals: Iterable[int] = (), hard: bool = False) -> None:
        """Decide these signs from now on."""
        literals = self._call_history.checked(literals, "the phases")
        with (formula := self._live()):
            formula.force_phases(literals)

    def set_activities(self, activities: Mapping[int, float] | None = None) -> None:
        """Decide the most active variables first, until conflicts say otherwise. O(variables).

        Those that are left out get the activity 0.
        """
        chosen = {check_variable(v): float(value) for v, value in dict(activities or {}).items()}
        if not all(0 <= value < math.inf for value in chosen.values()):
            raise UsageError(f"an activity must be finite and not negative: {describe(activities)}")
        self._call_history.checked(list(chosen), "the variables")
        with (formula := self._live()):
            formula.set_activities(chosen)

    def get_activities(self, variables: Iterable[int] = ()) -> dict[int, float]:
        """The activity of each variable: its VSIDS score, or its place under `vmtf`."""
        chosen = check_variables(variables, "the variables")
        with (formula := self._live()):
            return formula.activities(chosen)

    def enum_models(
        self, assumptions: Iterable[int] = (), projection: Iterable[int] = ()
    ) -> Iterator[list[int]]:
        """Each model once, lazily, or each distinct part of one on the variables of `projection`.

        It adds no blocking clauses, so it leaves the solver as it was. It obeys `set_phases`, and
        clauses that are added meanwhile. An `interrupt` raises `UnknownResultError`.
        """
        formula, calls, before = self._live(), self._call_history, (self._status, self._found())
        assumed = check_literals(assumptions, "the assumptions")
        projected = check_literals(projection, "the projection")
        largest = max([calls.largest_variable, *map(abs, assumed + projected)])
        known, budget = formula.size(), Budget()
        budget.watcher = InterruptCheck(calls).check
        cnf = formula.to_cnf(largest)
        cores: list[list[int]] = []
        for model in within_budget(budget, self._candidates(cnf, assumed, projected, cores)):
            budget.watcher()
            if (projected or formula.size() != known) and not self.solve(model + assumed):
                cores.append(self._found())
            elif projected:
                value = {abs(literal): literal for literal in model}
                yield [value[v] for v in projected]
            elif calls.largest_variable > largest:
                yield from self.enum_models(model)
            else:
                self._status, self._answer = True, model.copy()
                yield model
        self._status, self._answer = before

    def _candidates(
        self, cnf: Cnf, assumed: list[int], projected: list[int], cores: list[list[int]]
    ) -> Iterator[list[int]]:
        """The models of `cnf`, but for most of those that hold one of `cores`, which may grow.

        Once there is a core, or a phase, it blocks models as PySAT does, but on a copy.
        """
        listing = partial(models, cnf, assumptions=assumed, project=projected or None)
        listed = 0
        if not self._live().has_forced_phases():
            for model in listing():
                yield model
                listed += 1
                if cores:
                    break
            else:
                return
        arguments: dict[str, Any] = self._arguments | {"with_proof": False}
        twin = Solver(**arguments)
        with self._live():
            twin._live().restore(self._live().state())
        variables = projected or range(1, cnf.variable_count + 1)
        wanted = set(check_variables(variables, "the projection"))
        twin._live().ready(twin._call_history.checked(wanted, "the projection"))
        # The listing repeats, so the models that it gave need not have been kept.
        cores += islice(listing(), listed)
        while True:
            while cores:
                twin.add_clause([-literal for literal in cores.pop()])
            if not twin.solve(assumed):
                return
            model = [literal for literal in twin._found() if abs(literal) in wanted]
            cores.append(model.copy())
            yield model

    def new(self, *arguments: Any, **options: Any) -> None:
        """Start afresh after `delete`, with the constructor's arguments. Otherwise do nothing."""
        if self._formula is None:
            type(self).__init__(self, *arguments, **options)

    def start_mode(self, warm: bool = False) -> None:
        """No effect: a call always keeps the trail of the assumptions shared with the last."""

    def configure(self, parameters: Mapping[str, object]) -> None:
        """No effect, as for PySAT's MiniSat. These are options of CaDiCaL and Glucose."""

    def nof_vars(self) -> int:
        """The largest variable so far."""
        return self._call_history.largest_variable

    def nof_clauses(self) -> int:
        """The number of clauses added. A cardinality, linear or XOR constraint counts as one."""
        formula = self._live()
        sets = [each for each in formula.constraints if isinstance(each, ClauseSet)]
        return formula.size() + sum(each.clause_count - 1 for each in sets)

    def accum_stats(self) -> dict[str, int]:
        """The restarts, conflicts, decisions and propagations of all calls."""
        return {name: getattr(self._monitor, name) for name in _COUNTERS}

    def time(self) -> float:
        """The seconds that the last call took."""
        return self._call_history.last_seconds

    def time_accum(self) -> float:
        """The seconds that all calls took."""
        return self._call_history.all_seconds

    def _solve(self, assumptions: Iterable[int], conflicts: int, propagations: int) -> bool | None:
        literals = self._call_history.checked(assumptions, "the assumptions")
        self._status = self._answer = None
        status = self._live().solve(literals, conflicts, propagations)
        if self._is_audited and status is not None:
            self._audit(status)
        self._status = status
        return status

    def _found(self) -> list[int]:
        if self._answer is None and self._status is not None:
            self._answer = self._live().model() if self._status else self._live().core()
        return self._answer or []

    def _audit(self, status: bool) -> None:
        options, formula = self._options, self._live()
        if status:
            audit.confirm_model(options, formula.to_cnf(), formula.model())
        else:
            problem = new_problem(formula.to_cnf(), assumptions=formula.core())
            job = Job(problem, options, options.new_monitor())
            audit.confirm_refutation(job, problem.assumptions)

    def _is_consistent(self) -> bool:
        if self.propagate()[0]:
            return True
        self._status, self._answer = False, []
        return False

    def _live(self) -> Incremental:
        if self._formula is None:
            raise UsageError("this solver has been deleted")
        return self._formula
