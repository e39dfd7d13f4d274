"""The one record of what the user chose: algorithm, structure, limits, proof and workers."""

from __future__ import annotations

import operator
import os
import pickle
from collections.abc import Callable, Collection, Mapping
from functools import partial
from typing import IO, TYPE_CHECKING, Any

import attrs

from trisat._core.clause_set import ClauseSet
from trisat._core.errors import UsageError
from trisat._core.limits import new_budget
from trisat._core.numbering import Numbering
from trisat._core.plugins import Plugin, kind_of, loaded, name_of
from trisat._core.propagator import Propagator as OwnPropagator
from trisat._drivers.registry import (
    ACTIVITY,
    CLAUSE_SETS,
    DRIVERS,
    HEURISTICS,
    PROPAGATORS,
    Driver,
    load,
    name_of_set,
)
from trisat._drivers.variable_order import Order, check_order
from trisat._engine.monitor import Monitor, Observer

if TYPE_CHECKING:
    from trisat._core.packed import PackedClauses
    from trisat._drivers.own_heuristic import OwnRule
    from trisat._engine.assignment import Assignment
    from trisat._engine.heuristics.heuristic import Heuristic
    from trisat._engine.propagators.propagator import Propagator

# A name, or a user's own subclass.
Structure = str | type[ClauseSet] | type[OwnPropagator]
# A name, or a user's own function from the residual formula to a literal.
Rule = str | Callable[[ClauseSet], int]
ProofTarget = str | os.PathLike[str] | IO[Any]
PROOF_FORMATS = ("drat", "lrat")

# Scales the intervals between restarts, reductions and rephasings. The fuzzer makes them tiny.
_INTERVAL_SCALE = 1.0
# More than any machine gains from, and few enough that a slip cannot swamp it.
_MAX_JOBS = max(64, 4 * (os.cpu_count() or 1))


@attrs.frozen(kw_only=True)
class Options:
    """`structure`, `heuristic` and `order` are None where the user left them to the driver."""

    algorithm: str
    structure: Structure | Plugin | None
    heuristic: Rule | Plugin | None
    techniques: frozenset[str]
    seed: int
    order: str | tuple[int, ...] | None = None
    # A `Job` sets this for a user's heuristic, which sees the variables by their names.
    numbering: Numbering | None = None
    # Whether to check what a user's clause set answers. A measurement has its own cross-check.
    audits: bool = False
    interval_scale: float = attrs.field(factory=lambda: _INTERVAL_SCALE)
    timeout: float | None = None
    memory: float | None = None
    observer: Observer | None = None
    proof: ProofTarget | None = None
    binary_proof: bool = False
    proof_format: str | None = None
    jobs: int = 1
    executor: Any = None
    checkpoint: str | os.PathLike[str] | None = None
    # Makes safe what has been listed so far.
    before_checkpoint: Callable[[], object] | None = None

    @property
    def driver(self) -> Driver:
        return DRIVERS[self.algorithm]

    @property
    def structure_name(self) -> str:
        return name_of(self.structure or self.driver.structures[0])

    @property
    def heuristic_name(self) -> str:
        return self.driver.heuristics[0] if self.heuristic is None else name_of(self.heuristic)

    @property
    def has_own_structure(self) -> bool:
        """Whether it is a user's clause set or propagator."""
        return not isinstance(self.structure, str | None)

    @property
    def has_own_heuristic(self) -> bool:
        return not isinstance(self.heuristic, str | None)

    @property
    def clause_set(self) -> type[ClauseSet] | None:
        """The class of the structure, unless it is a propagator."""
        kind: type[ClauseSet] | None = None
        if self.has_own_structure and kind_of(self.structure) == "structure":
            kind = loaded(self.structure)
        elif not self.has_own_structure and self.structure_name in CLAUSE_SETS:
            kind = load(CLAUSE_SETS[self.structure_name])
        return kind

    @property
    def is_audited(self) -> bool:
        kind = self.clause_set if self.audits and self.has_own_structure else None
        return kind is not None and not getattr(kind, "TRUSTED", False)

    @property
    def is_parallel(self) -> bool:
        """Whether the search is split by guiding paths, if only to keep a checkpoint."""
        return self.jobs != 1 or self.executor is not None or self.checkpoint is not None

    @property
    def may_use_matrix(self) -> bool:
        """Whether `cdcl` can propagate XORs by Gaussian elimination."""
        is_ours = not self.has_own_structure and self.structure_name in PROPAGATORS
        is_unwatched = self.observer is None and self.heuristic in (None, *ACTIVITY)
        return "gauss" in self.techniques and is_ours and is_unwatched

    @property
    def may_eliminate(self) -> bool:
        """Whether `auto` runs `dp`: only on tries, and with no heuristic or order named."""
        on_tries = self.algorithm == "auto" and self.structure in (None, "trie", "trie-index")
        return on_tries and self.heuristic is None and self.order is None

    def new_monitor(self) -> Monitor:
        """The clock starts now."""
        monitor = Monitor(new_budget(self.timeout, self.memory), self.observer)
        monitor.algorithm, monitor.structure = self.algorithm, self.structure_name
        return monitor

    def new_propagator(self, clauses: PackedClauses, count: int, to: Monitor) -> Propagator:
        if self.clause_set is not None:
            make = partial(load("_engine.propagators.set_stack:SetStack"), self.clause_set)
        elif self.has_own_structure:
            checked = load("_engine.propagators.checked:Checked")
            make = partial(checked, loaded(self.structure), self.structure_name)
        else:
            make = load(PROPAGATORS[self.structure_name])
        propagator: Propagator = make(clauses, count, to)
        return propagator

    def new_heuristic(self, clauses: PackedClauses, assignment: Assignment) -> Heuristic:
        if self.has_own_heuristic:
            from trisat._drivers.own_heuristic import OwnHeuristic

            return OwnHeuristic(self.own_rule(), clauses, assignment)
        heuristic: Heuristic = load(HEURISTICS[self.heuristic_name])(clauses, assignment, self.seed)
        return heuristic

    def own_rule(self) -> OwnRule:
        from trisat._drivers.own_heuristic import OwnRule

        assert self.numbering is not None, "only the options of a job know the variables' names"
        return OwnRule(loaded(self.heuristic), self.heuristic_name, self.numbering)


def new_options(
    algorithm: str = "auto",
    structure: Structure | Plugin | None = None,
    heuristic: Rule | Plugin | None = None,
    techniques: Mapping[str, bool] | None = None,
    seed: int = 0,
    **others: Any,
) -> Options:
    """A combination that does not exist raises `UsageError`, which lists those that do."""
    _check_among(algorithm, DRIVERS, "there is no algorithm", "the algorithms are")
    is_for_dp = heuristic in DRIVERS["dp"].heuristics and heuristic not in HEURISTICS
    if algorithm == "auto" and is_for_dp:
        algorithm = "dp"
    order: Order | None = others.pop("order", None)
    if structure is not None:
        structure = _checked_structure(algorithm, structure)
    if heuristic is not None:
        _check_heuristic(algorithm, heuristic)
    elif algorithm == "dp" and order is not None:
        # With no heuristic named, it would look for orders of its own.
        heuristic = DRIVERS["dp"].heuristics[0]
    try:
        seed = operator.index(seed)
    except TypeError:
        raise UsageError(f"seed must be an int, not {seed!r}") from None
    options = Options(
        algorithm=algorithm,
        structure=structure,
        heuristic=heuristic,
        techniques=_switched_on(algorithm, techniques or {}),
        seed=seed,
        order=None if order is None else check_order(order),
        **others,
    )
    _check_outputs(options)
    check_workers(options)
    return options


def check_divisible(options: Options, option: str, refused: Mapping[str, object]) -> None:
    """`option` splits the search, so it goes with none of `refused` that is not None."""
    for other, value in refused.items():
        if value is not None:
            raise UsageError(f"{other} cannot go with {option}: it needs one undivided search")
    if options.algorithm == "dp":
        raise UsageError(f"the algorithm dp cannot go with {option}: it does not split")


def _checked_structure(algorithm: str, structure: Structure | Plugin) -> Structure | Plugin:
    """One of ours is known by its name, even if it was given as a class."""
    offered, kind = DRIVERS[algorithm].structures, loaded(structure)
    if not (isinstance(kind, type) and issubclass(kind, ClauseSet | OwnPropagator)):
        _check_among(kind, offered, f"{algorithm} does not run on", "it runs on")
    elif kind_of(structure) == "structure":
        return name_of_set(kind) or structure
    elif PROPAGATORS.keys().isdisjoint(offered):
        able = [name for name, d in DRIVERS.items() if PROPAGATORS.keys() & d.structures]
        raise UsageError(
            f"{algorithm} does not run on the propagator {name_of(structure)}; "
            f"these do: {', '.join(able)}"
        )
    return structure


def _check_heuristic(algorithm: str, heuristic: Rule | Plugin) -> None:
    rule = loaded(heuristic)
    if isinstance(rule, type):
        raise UsageError(f"a heuristic is a name or a function, not the class {name_of(heuristic)}")
    if not callable(rule):
        _check_among(rule, DRIVERS[algorithm].heuristics, f"{algorithm} has no heuristic", "it has")
    elif algorithm == "dp":
        raise UsageError(f"dp makes no decisions, so it cannot use {name_of(heuristic)}")


def _switched_on(algorithm: str, techniques: object) -> frozenset[str]:
    defaults = DRIVERS[algorithm].techniques
    if not isinstance(techniques, Mapping):
        raise UsageError(f"techniques must map names to True or False, not {techniques!r}")
    for name, on in techniques.items():
        _check_among(name, defaults, f"{algorithm} has no technique", "it has")
        if on not in (True, False):
            raise UsageError(f"the technique {name!r} must be True or False, not {on!r}")
    return frozenset(name for name, on in {**defaults, **techniques}.items() if on)


def _check_outputs(options: Options) -> None:
    if (observer := options.observer) is not None and not callable(observer):
        raise UsageError(f"observer must be a function of a rule and literals, not {observer!r}")
    if options.proof_format is not None:
        _check_among(options.proof_format, PROOF_FORMATS, "there is no proof format", "there are")
        if options.proof is None:
            raise UsageError("proof_format needs a proof to write")


def check_workers(options: Options) -> None:
    jobs, executor, checkpoint = options.jobs, options.executor, options.checkpoint
    is_int = hasattr(jobs, "__index__") and not isinstance(jobs, bool)
    if not is_int or not 1 <= operator.index(jobs) <= _MAX_JOBS:
        raise UsageError(f"jobs must be an int from 1 to {_MAX_JOBS}, not {jobs!r}")
    if executor is not None and jobs != 1:
        raise UsageError("give jobs or an executor, not both")
    if executor is not None and (isinstance(executor, type) or not hasattr(executor, "submit")):
        raise UsageError(f"the executor {executor!r} is not a concurrent.futures.Executor")
    if checkpoint is not None and not isinstance(checkpoint, str | os.PathLike):
        raise UsageError(f"checkpoint must be the path of a file, not {checkpoint!r}")
    if options.is_parallel:
        name = "executor" if executor is not None else "jobs" if jobs > 1 else "checkpoint"
        check_divisible(options, name, {"proof": options.proof, "observer": options.observer})
    for role, part in (("structure", options.structure), ("heuristic", options.heuristic)):
        if jobs > 1 and not _travels(part):
            raise UsageError(
                f"with jobs, the {role} {name_of(part)} must be at the top level of a "
                "module that other processes can import"
            )


def _travels(part: object) -> bool:
    """Workers do not run the user's script, so a pickle must not refer to it."""
    try:
        return isinstance(part, Plugin) or b"__main__" not in pickle.dumps(part)
    except (pickle.PicklingError, AttributeError, TypeError):
        return False


def _check_among(name: object, names: Collection[str], refusal: str, offer: str) -> None:
    if not isinstance(name, str) or name not in names:
        raise UsageError(f"{refusal} {name!r}; {offer} {', '.join(names) or 'none'}")
