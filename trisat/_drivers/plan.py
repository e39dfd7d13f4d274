"""The user's choice of algorithm, structure, heuristic and techniques, checked."""

from __future__ import annotations

import operator
from collections.abc import Collection, Mapping

import attrs

from trisat._core.clause_set import ClauseSet
from trisat._core.errors import UsageError
from trisat._drivers.registry import CLAUSE_SETS, DRIVERS, GUESSING, Driver, load

# A name, or a user's own subclass.
Structure = str | type[ClauseSet]


@attrs.frozen
class Plan:
    """`structure` and `heuristic` are None where the user left them to the driver."""

    algorithm: str
    structure: Structure | None
    heuristic: str | None
    techniques: frozenset[str]
    seed: int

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


def new_plan(
    algorithm: str = "auto",
    structure: Structure | None = None,
    heuristic: str | None = None,
    techniques: Mapping[str, bool] | None = None,
    seed: int = 0,
) -> Plan:
    """A combination that does not exist raises `UsageError`, which lists those that do."""
    _check_among(algorithm, DRIVERS, "there is no algorithm", "the algorithms are")
    if algorithm == "auto" and heuristic in DRIVERS["dp"].heuristics and heuristic not in GUESSING:
        algorithm = "dp"
    driver = DRIVERS[algorithm]
    if isinstance(structure, type) and issubclass(structure, ClauseSet):
        structure = next((n for n, at in CLAUSE_SETS.items() if load(at) is structure), structure)
    elif structure is not None:
        _check_among(structure, driver.structures, f"{algorithm} does not run on", "it runs on")
    if heuristic is not None:
        _check_among(heuristic, driver.heuristics, f"{algorithm} has no heuristic", "it has")
    if not isinstance(techniques or {}, Mapping):
        raise UsageError(f"techniques must map names to True or False, not {techniques!r}")
    for name, on in (techniques or {}).items():
        _check_among(name, driver.techniques, f"{algorithm} has no technique", "it has")
        if on not in (True, False):
            raise UsageError(f"the technique {name!r} must be True or False, not {on!r}")
    switches = {**driver.techniques, **(techniques or {})}
    try:
        seed = operator.index(seed)
    except TypeError:
        raise UsageError(f"seed must be an int, not {seed!r}") from None
    return Plan(algorithm, structure, heuristic, frozenset(filter(switches.get, switches)), seed)


def _check_among(name: object, names: Collection[str], refusal: str, offer: str) -> None:
    if not isinstance(name, str) or name not in names:
        raise UsageError(f"{refusal} {name!r}; {offer} {', '.join(names) or 'none'}")
