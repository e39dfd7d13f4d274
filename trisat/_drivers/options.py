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
from trisat._drivers.registry import CLAUSE_SETS, DRIVERS, HEURISTICS, PROPAGATORS, Driver, load
from trisat._engine.monitor import Monitor, Observer

if TYPE_CHECKING:
    from trisat._core.packed import PackedClauses
    from trisat._engine.assignment import Assignment
    from trisat._engine.heuristics.heuristic import Heuristic
    from trisat._engine.propagators.propagator import Propagator

# A name, or a user's own subclass.
Structure = str | type[ClauseSet]
ProofTarget = str | os.PathLike[str] | IO[Any]

# Scales the intervals between restarts, reductions and rephasings. The fuzzer makes them tiny.
_INTERVAL_SCALE = 1.0
# More than any machine gains from, and few enough that a slip cannot swamp it.
_MAX_JOBS = max(64, 4 * (os.cpu_count() or 1))


@attrs.frozen(kw_only=True)
class Options:
    """`structure` and `heuristic` are None where the user left them to the driver."""

    algorithm: str
    structure: Structure | None
    heuristic: str | None
    techniques: frozenset[str]
    seed: int
    interval_scale: float = attrs.field(factory=lambda: _INTERVAL_SCALE)
    timeout: float | None = None
    memory: float | None = None
    observer: Observer | None = None
    proof: ProofTarget | None = None
    binary_proof: bool = False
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
        structure = self.structure or self.driver.structures[0]
        return structure if isinstance(structure, str) else structure.__name__

    @property
    def heuristic_name(self) -> str:
        return self.heuristic or self.driver.heuristics[0]

    @property
    def clause_set(self) -> type[ClauseSet] | None:
        """The class of the structure, unless it is a propagator."""
        if isinstance(self.structure, type):
            return self.structure
        address = CLAUSE_SETS.get(self.structure_name)
        kind: type[ClauseSet] | None = None if address is None else load(address)
        return kind

    @property
    def is_parallel(self) -> bool:
        """Whether the search is split by guiding paths, if only to keep a checkpoint."""
        return self.jobs != 1 or self.executor is not None or self.checkpoint is not None

    def new_monitor(self) -> Monitor:
        """The clock starts now."""
        monitor = Monitor(new_budget(self.timeout, self.memory), self.observer)
        monitor.algorithm, monitor.structure = self.algorithm, self.structure_name
        return monitor

    def new_propagator(self, clauses: PackedClauses, count: int, to: Monitor) -> Propagator:
        if self.clause_set is None:
            make = load(PROPAGATORS[self.structure_name])
        else:
            make = partial(load("_engine.propagators.set_stack:SetStack"), self.clause_set)
        propagator: Propagator = make(clauses, count, to)
        return propagator

    def new_heuristic(self, clauses: PackedClauses, assignment: Assignment) -> Heuristic:
        heuristic: Heuristic = load(HEURISTICS[self.heuristic_name])(clauses, assignment, self.seed)
        return heuristic


def new_options(
    algorithm: str = "auto",
    structure: Structure | None = None,
    heuristic: str | None = None,
    techniques: Mapping[str, bool] | None = None,
    seed: int = 0,
    **others: Any,
) -> Options:
    """A combination that does not exist raises `UsageError`, which lists those that do."""
    _check_among(algorithm, DRIVERS, "there is no algorithm", "the algorithms are")
    is_for_dp = heuristic in DRIVERS["dp"].heuristics and heuristic not in HEURISTICS
    if algorithm == "auto" and is_for_dp:
        algorithm = "dp"
    driver = DRIVERS[algorithm]
    if isinstance(structure, type) and issubclass(structure, ClauseSet):
        structure = next((n for n, at in CLAUSE_SETS.items() if load(at) is structure), structure)
    elif structure is not None:
        _check_among(structure, driver.structures, f"{algorithm} does not run on", "it runs on")
    if heuristic is not None:
        _check_among(heuristic, driver.heuristics, f"{algorithm} has no heuristic", "it has")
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
    if options.proof is not None and not options.driver.proves:
        able = ", ".join(name for name, driver in DRIVERS.items() if driver.proves)
        raise UsageError(f"{options.algorithm} cannot write a proof; these can: {able}")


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
    if jobs > 1 and isinstance(options.structure, type) and not _travels(options.structure):
        raise UsageError(
            f"with jobs, the structure {options.structure_name} must be at the top level of a "
            "module that other processes can import"
        )


def _travels(kind: type) -> bool:
    try:
        pickle.dumps(kind)
    except (pickle.PicklingError, AttributeError):
        return False
    return kind.__module__ != "__main__"


def _check_among(name: object, names: Collection[str], refusal: str, offer: str) -> None:
    if not isinstance(name, str) or name not in names:
        raise UsageError(f"{refusal} {name!r}; {offer} {', '.join(names) or 'none'}")
