"""Who takes part: algorithms × structures × heuristics × techniques, and peers."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import product

import attrs

from trisat._core.clause_set import ClauseSet
from trisat._core.errors import UsageError
from trisat._core.plugins import Plugin, new_plugin
from trisat._drivers.options import Options, Structure, new_options
from trisat._drivers.registry import CLAUSE_SETS, DRIVERS, PROPAGATORS, STRUCTURES, load
from trisat.compare._timing.task import Record

Switches = tuple[tuple[str, bool], ...]
# The algorithm of a contender that follows a recording, and of another solver.
REPLAY = "replay"
PEER = "peer"


@attrs.frozen
class Contender:
    """None leaves the structure or the heuristic to the algorithm. A peer's name is `structure`."""

    algorithm: str
    structure: str | None = None
    heuristic: str | None = None
    switches: Switches = ()
    plugin: Plugin | None = None

    @property
    def techniques(self) -> str:
        return ",".join(name if on else f"no-{name}" for name, on in self.switches)

    @property
    def label(self) -> str:
        algorithm = None if self.algorithm == PEER else self.algorithm
        return "/".join(filter(None, (algorithm, self.structure, self.heuristic, self.techniques)))

    @property
    def kind(self) -> Structure | None:
        return self.structure if self.plugin is None else self.plugin.load()

    @property
    def driver_name(self) -> str:
        return "trail" if self.algorithm == REPLAY else self.algorithm

    def options(self, seed: int = 0, **limits: float) -> Options:
        switches = dict(self.switches)
        return new_options(self.driver_name, self.kind, self.heuristic, switches, seed, **limits)

    def labels(self) -> Record:
        heuristic = self.heuristic
        if heuristic is None and self.algorithm not in (PEER, "auto"):
            heuristic = DRIVERS[self.driver_name].heuristics[0]
        return {
            "contender": self.label,
            "algorithm": self.algorithm,
            "structure": self.structure,
            "heuristic": heuristic,
            "techniques": self.techniques,
        }


def contenders(
    algorithms: Sequence[str],
    structures: Sequence[Structure],
    heuristics: Sequence[str],
    variants: Sequence[Mapping[str, bool]],
    plugins: Sequence[str | type[ClauseSet]],
    every: bool,
    replay: bool,
) -> list[Contender]:
    """Each combination that exists. A name that is in none of them raises `UsageError`.

    An algorithm that has none of the heuristics, or none of the variants, runs with its defaults.
    """
    structures = [_name_if_ours(structure) for structure in structures]
    named = [structure for structure in structures if not isinstance(structure, type)]
    guests = _guests([*(s for s in structures if isinstance(s, type)), *plugins])
    for name in named:
        new_options("cdcl", name)
    found = []
    for algorithm in algorithms or (["dpll", "trail"] + ["cdcl"] * (not every and not replay)):
        _check_algorithm(algorithm, every, replay)
        driver = DRIVERS[algorithm]
        homes = list(_homes(algorithm, bool(algorithms), named if structures else None, guests))
        if not homes and algorithms:
            new_options(algorithm, named[0])
        rules: list[str | None] = [name for name in heuristics if name in driver.heuristics]
        switches = [_switches(v) for v in variants if v.keys() <= driver.techniques.keys()]
        for rule, switched, home in product(rules or [None], switches or [()], homes):
            plugin = guests.get(home or "")
            found.append(Contender(REPLAY if replay else algorithm, home, rule, switched, plugin))
    _check_all_used(found, named, heuristics, variants)
    if (every or replay) and any(on for c in found for _, on in c.switches):
        raise UsageError("the pure-literal rule loses models, so it needs a free search for one")
    return list(dict.fromkeys(found))


def _name_if_ours(structure: Structure) -> Structure:
    if isinstance(structure, type):
        return next((name for name, at in CLAUSE_SETS.items() if load(at) is structure), structure)
    return structure


def _guests(given: Iterable[Structure]) -> dict[str, Plugin]:
    """The plug-ins by the names of their classes, numbered where those clash."""
    guests: dict[str, Plugin] = {}
    for plugin in dict.fromkeys(map(new_plugin, given)):
        clashes = plugin.name in guests or plugin.name in STRUCTURES
        guests[f"{plugin.name}-{len(guests) + 1}" if clashes else plugin.name] = plugin
    return guests


def _check_algorithm(algorithm: str, every: bool, replay: bool) -> None:
    if not new_options(algorithm).driver.enumerates and (every or replay):
        able = " and ".join(name for name, driver in DRIVERS.items() if driver.enumerates)
        work = "be replayed" if replay else "list all models"
        raise UsageError(f"{algorithm} cannot {work}; {able} can")


def _homes(
    algorithm: str, is_named: bool, named: Sequence[str] | None, guests: Mapping[str, Plugin]
) -> Iterator[str | None]:
    """An algorithm that nobody named runs only on the interface that it is written against."""
    offered = DRIVERS[algorithm].structures
    native = CLAUSE_SETS if algorithm == "dpll" else PROPAGATORS
    if algorithm == "auto" and named is None:
        yield None
    else:
        wanted = offered if named is None else named
        yield from (name for name in wanted if name in offered and (is_named or name in native))
    if is_named or algorithm == "dpll":
        yield from guests


def _switches(variant: Mapping[str, bool]) -> Switches:
    return tuple(sorted((name, bool(on)) for name, on in variant.items()))


def _check_all_used(
    found: Sequence[Contender],
    structures: Sequence[str],
    heuristics: Sequence[str],
    variants: Sequence[Mapping[str, bool]],
) -> None:
    drivers = {contender.driver_name: DRIVERS[contender.driver_name] for contender in found}

    def refuse(what: str, name: object, offered: Iterable[str]) -> None:
        offer = ", ".join(dict.fromkeys(offered)) or "none"
        raise UsageError(
            f"{what} {name!r} goes with none of {', '.join(drivers)}; these do: {offer}"
        )

    for name in structures:
        if all(contender.structure != name for contender in found):
            refuse("the structure", name, (s for d in drivers.values() for s in d.structures))
    for name in heuristics:
        if all(contender.heuristic != name for contender in found):
            refuse("the heuristic", name, (h for d in drivers.values() for h in d.heuristics))
    for variant in variants:
        if variant and all(contender.switches != _switches(variant) for contender in found):
            offered = (t for d in drivers.values() for t in d.techniques)
            refuse("the technique", ",".join(variant), offered)
