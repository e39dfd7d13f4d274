"""Every driver, structure and heuristic, by name. Each is imported when it is first used."""

from collections.abc import Mapping
from importlib import import_module
from typing import Any

import attrs

# Subclasses of `ClauseSet`.
CLAUSE_SETS = {
    "trie": "_trie.values:Trie",
    "lazy-trie": "_structures.lazy_trie:LazyTrie",
    "plain-trie": "_structures.plain_trie:PlainTrie",
    "list": "_structures.clause_list:ClauseList",
}
# Subclasses of `Propagator`.
PROPAGATORS = {
    "trie-index": "_engine.propagators.trie_index:TrieIndex",
    "watched": "_engine.propagators.watched:Watched",
    "counters": "_engine.propagators.counters:Counters",
}
STRUCTURES = PROPAGATORS | CLAUSE_SETS

# Subclasses of `Splitting`.
SPLITTING = {
    "shortest-positive": "_engine.heuristics.splitting:ShortestPositive",
    "first": "_engine.heuristics.splitting:First",
    "most-frequent": "_engine.heuristics.splitting:MostFrequent",
    "shortest-clause": "_engine.heuristics.splitting:ShortestClause",
    "jeroslow-wang": "_engine.heuristics.splitting:JeroslowWang",
}
# Subclasses of `Heuristic` that learn from conflicts.
ACTIVITY = {
    "vmtf-vsids": "_engine.heuristics.alternating:Alternating",
    "vsids": "_engine.heuristics.vsids:Vsids",
    "vmtf": "_engine.heuristics.vmtf:Vmtf",
}
HEURISTICS = ACTIVITY | SPLITTING
# The choices of a variable to eliminate, which `dp` looks up.
ELIMINATING = ("min-growth", "least-common", "first")

_CDCL_TECHNIQUES = dict.fromkeys(
    (
        *("simplify", "eliminate", "inprocess", "substitute", "congruence"),
        *("gauss", "probe", "sweep", "add-variables", "lucky"),
        *("minimize", "shrink", "bump-reasons", "chrono", "reduce", "vivify"),
        *("focused-restarts", "stable-restarts"),
        *("phase-saving", "target-phases", "rephase", "walk"),
    ),
    True,
)


@attrs.frozen(kw_only=True)
class Driver:
    """An algorithm. The first structure and the first heuristic are its defaults.

    At its `address` is a function from a job to its answer; or, if it `searches_paths`, to a
    `PathSearch`. Only one that `enumerates` goes on after the first cube.
    `techniques` are those that can be switched, each with its default.
    """

    address: str
    structures: tuple[str, ...]
    heuristics: tuple[str, ...]
    techniques: Mapping[str, bool] = attrs.field(factory=dict)
    searches_paths: bool = False
    enumerates: bool = False


DRIVERS = {
    "auto": Driver(
        address="_drivers.auto:solve",
        structures=(*STRUCTURES,),
        heuristics=(*HEURISTICS,),
        techniques=_CDCL_TECHNIQUES,
    ),
    "dp": Driver(
        address="_drivers.symbolic.driver:solve",
        structures=(*CLAUSE_SETS,),
        heuristics=ELIMINATING,
        techniques={"subsume": True, "orders": True},
    ),
    "dpll": Driver(
        address="_drivers.dpll:Dpll",
        structures=(*CLAUSE_SETS,),
        heuristics=(*SPLITTING,),
        techniques={"pure": False},
        searches_paths=True,
        enumerates=True,
    ),
    "trail": Driver(
        address="_drivers.trail:Trail",
        structures=(*STRUCTURES,),
        heuristics=(*SPLITTING,),
        searches_paths=True,
        enumerates=True,
    ),
    "backjump": Driver(
        address="_drivers.backjump:Backjump",
        structures=(*STRUCTURES,),
        heuristics=(*SPLITTING,),
        searches_paths=True,
    ),
    "cdcl": Driver(
        address="_drivers.cdcl:solve",
        structures=(*STRUCTURES,),
        heuristics=(*HEURISTICS,),
        techniques=_CDCL_TECHNIQUES,
    ),
}


def load(address: str) -> Any:
    """The object at "module:name" within the package."""
    module, _, name = address.partition(":")
    return getattr(import_module(f"trisat.{module}"), name)


def name_of_set(kind: object) -> str | None:
    return next((name for name, at in CLAUSE_SETS.items() if load(at) is kind), None)
