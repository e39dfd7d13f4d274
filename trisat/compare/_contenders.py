"""Who takes part: algorithms × structures × heuristics × techniques × orders, and peers."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from itertools import product

import attrs

from trisat._core.errors import UsageError
from trisat._core.plugins import Plugin, loaded, new_plugin
from trisat._drivers.options import Options, Rule, Structure, new_options
from trisat._drivers.registry import (
    CLAUSE_SETS,
    DRIVERS,
    PROPAGATORS,
    STRUCTURES,
    name_of_set,
)
from trisat._drivers.variable_order import Order, check_order
from trisat.compare._timing.task import Record

Switches = tuple[tuple[str, bool], ...]
# The algorithm of a contender that follows a recording, and of another solver.
REPLAY = "replay"
PEER = "peer"
# The clause set that has a cursor behind it, and so is a match for the propagators.
LAZY = "lazy-trie"
# A list of more variables is known in labels by its place among the orders.
_LONGEST_ORDER_SHOWN = 6
# Left to search for orders, `dp` might follow a different one on each structure.
EVEN_TECHNIQUES = {"dp": {"subsume": True, "orders": False}}


@attrs.frozen
class Contender:
    """None leaves a choice to the algorithm. A peer's name is `structure`.

    If the structure is a user's, it is at `own_structure`; and likewise for the heuristic.
    """

    algorithm: str
    structure: str | None = None
    heuristic: str | None = None
    switches: Switches = ()
    own_structure: Plugin | None = None
    own_heuristic: Plugin | None = None
    order: str | tuple[int, ...] | None = None
    order_name: str | None = None

    @property
    def techniques(self) -> str:
        return ",".join(name if on else f"no-{name}" for name, on in self.switches)

    @property
    def label(self) -> str:
        algorithm = None if self.algorithm == PEER else self.algorithm
        parts = algorithm, self.structure, self.heuristic, self.techniques, self.order_name
        return "/".join(filter(None, parts))

    @property
    def plugins(self) -> list[Plugin]:
        return [plugin for plugin in (self.own_structure, self.own_heuristic) if plugin is not None]

    @property
    def knows_variables(self) -> bool:
        """Whether it speaks of the variables by the numbers that the user gave them."""
        return self.own_heuristic is not None or isinstance(self.order, tuple)

    @property
    def driver_name(self) -> str:
        return "trail" if self.algorithm == REPLAY else self.algorithm

    def options(self, seed: int = 0, **limits: float) -> Options:
        # Loaded here, so that no search looks them up on the clock.
        structure = loaded(self.own_structure or self.structure)
        rule = loaded(self.own_heuristic or self.heuristic)
        switches = dict(self.switches)
        return new_options(
            self.driver_name, structure, rule, switches, seed, order=self.order, **limits
        )

    def labels(self) -> Record:
        heuristic, is_peer = self.heuristic, self.algorithm == PEER
        if heuristic is None and self.algorithm not in (PEER, "auto"):
            heuristic = DRIVERS[self.driver_name].heuristics[0]
        return {
            "contender": self.label,
            "algorithm": self.algorithm,
            "structure": self.structure,
            "heuristic": heuristic,
            "techniques": self.techniques,
            "order": None if self.order is None else _order_text(self.order),
            "plugins": ",".join(plugin.kind for plugin in self.plugins),
            "techniques_on": None if is_peer else ",".join(sorted(self.options().techniques)),
        }


def contenders(
    algorithms: Sequence[str],
    structures: Sequence[Structure],
    heuristics: Sequence[Rule],
    variants: Sequence[Mapping[str, bool]],
    orders: Sequence[Order],
    plugins: Sequence[Structure | Rule],
    every: bool,
    replay: bool,
    with_dp: bool = False,
) -> list[Contender]:
    """Each combination that exists. A name that is in none of them raises `UsageError`.

    An algorithm that has none of the heuristics, or none of the variants, runs with its defaults.
    `plugins` join the structures and heuristics that would run without them.
    """
    structures = [_name_if_ours(structure) for structure in structures]
    named = [structure for structure in structures if not isinstance(structure, type)]
    named_rules = [rule for rule in heuristics if isinstance(rule, str) and ":" not in rule]
    added = [new_plugin(given) for given in plugins]
    guests = _by_name(
        [new_plugin(s) for s in structures if isinstance(s, type)]
        + [plugin for plugin in added if plugin.kind != "heuristic"],
        taken=STRUCTURES,
    )
    own_rules = _by_name(
        [new_plugin(rule) for rule in heuristics if rule not in named_rules]
        + [plugin for plugin in added if plugin.kind == "heuristic"],
        taken=[name for driver in DRIVERS.values() for name in driver.heuristics],
    )
    for name in named:
        new_options("cdcl", name)
    for plugin in own_rules.values():
        new_options("cdcl", heuristic=plugin)
    found = []
    usual = ["dpll", "trail"] if every or replay else ["dp"] * with_dp + ["dpll", "trail", "cdcl"]
    for algorithm in algorithms or usual:
        _check_algorithm(algorithm, every, replay)
        driver = DRIVERS[algorithm]
        homes = list(_homes(algorithm, bool(algorithms), named if structures else None, guests))
        if not homes and algorithms:
            new_options(algorithm, named[0] if named else next(iter(guests.values())))
        rules: list[str | None] = [name for name in named_rules if name in driver.heuristics]
        if algorithm != "dp":
            rules += [None] * (not heuristics) + list(own_rules)
        own = [variant for variant in variants if variant.keys() <= driver.techniques.keys()]
        even = {} if algorithms else EVEN_TECHNIQUES.get(algorithm, {})
        switches = [_switches({**even, **variant}) for variant in own or [{}]]
        axes = product(rules or [None], switches, _named_orders(orders).items(), homes)
        for rule, switched, (order, order_name), home in axes:
            parts = guests.get(home or ""), own_rules.get(rule or ""), order, order_name
            found.append(Contender(REPLAY if replay else algorithm, home, rule, switched, *parts))
    _check_all_used(found, [*named, *guests], [*named_rules, *own_rules], variants)
    if (every or replay) and any(on for c in found for _, on in c.switches):
        raise UsageError("the pure-literal rule loses models, so it needs a free search for one")
    return list(dict.fromkeys(found))


def _name_if_ours(structure: Structure) -> Structure:
    if isinstance(structure, type):
        return name_of_set(structure) or structure
    return structure


def _by_name(plugins: Iterable[Plugin], taken: Collection[str]) -> dict[str, Plugin]:
    """By the names of their classes or functions, numbered where those clash."""
    found: dict[str, Plugin] = {}
    for plugin in dict.fromkeys(plugins):
        clashes = plugin.name in found or plugin.name in taken
        found[f"{plugin.name}-{len(found) + 1}" if clashes else plugin.name] = plugin
    return found


def _order_text(order: str | tuple[int, ...]) -> str:
    return order if isinstance(order, str) else ",".join(map(str, order))


def _named_orders(orders: Sequence[Order]) -> dict[str | tuple[int, ...] | None, str | None]:
    """Each order, checked, with its part of a label."""
    names: dict[str | tuple[int, ...] | None, str | None] = {}
    for place, order in enumerate(dict.fromkeys(map(check_order, orders)), 1):
        is_short = isinstance(order, str) or 0 < len(order) <= _LONGEST_ORDER_SHOWN
        names[order] = f"order={_order_text(order) if is_short else f'list-{place}'}"
    return names or {None: None}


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
    is_on_sets = algorithm in ("dp", "dpll")
    native = [*CLAUSE_SETS] if is_on_sets else [*PROPAGATORS] + [LAZY] * (algorithm == "cdcl")
    if algorithm == "auto" and named is None:
        yield None
    else:
        wanted = offered if named is None else named
        yield from (name for name in wanted if name in offered and (is_named or name in native))
    for name, plugin in guests.items():
        if (is_named or is_on_sets) if plugin.kind == "structure" else not is_on_sets:
            yield name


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
        if not any(set(_switches(variant)) <= set(contender.switches) for contender in found):
            offered = (t for d in drivers.values() for t in d.techniques)
            refuse("the technique", ",".join(variant), offered)
