"""Every driver, structure and heuristic, by name. Each is imported when it is first used."""

from collections.abc import Mapping
from importlib import import_module
from typing import Any

import attrs

# Subclasses of `ClauseSet`.
CLAUSE_SETS = {
    "trie": "_trie.values:Trie",
    "plain-trie": "_baselines.plain_trie:PlainTrie",
    "list": "_baselines.clause_list:ClauseList",
}
# Subclasses of `Propagator`.
PROPAGATORS = {
    "trie-index": "_propagators.trie_index:TrieIndex",
    "watched": "_propagators.watched:Watched",
    "counters": "_propagators.counters:Counters",
}
STRUCTURES = PROPAGATORS | CLAUSE_SETS

# Subclasses of `Splitting`.
SPLITTING = {
    "shortest-positive": "_drivers.heuristics.splitting:ShortestPositive",
    "first": "_drivers.heuristics.splitting:First",
    "most-frequent": "_drivers.heuristics.splitting:MostFrequent",
    "shortest-clause": "_drivers.heuristics.splitting:ShortestClause",
    "jeroslow-wang": "_drivers.heuristics.splitting:JeroslowWang",
}
# Subclasses of `Heuristic` that learn from conflicts.
ACTIVITY = {"vsids": "_drivers.heuristics.vsids:Vsids", "vmtf": "_drivers.heuristics.vmtf:Vmtf"}
GUESSING = ACTIVITY | SPLITTING
# The choices of a variable to eliminate, which `dp` looks up.
ELIMINATING = ("min-growth", "least-common", "first")

_CDCL_TECHNIQUES = dict.fromkeys(
    (
        *("simplify", "eliminate", "minimize", "bump-reasons", "reduce", "vivify"),
        *("focused-restarts", "stable-restarts"),
        *("phase-saving", "target-phases", "rephase", "walk"),
    ),
    True,
)


@attrs.frozen(kw_only=True)
class Driver:
    """An algorithm. The first structure and the first heuristic are its defaults.

    It gives `solve(job) -> Answer`, or `cubes(job) -> Iterator[list[int]]`, in its `module`.
    `techniques` are those that can be switched, each with its default.
    """

    module: str
    structures: tuple[str, ...]
    heuristics: tuple[str, ...]
    techniques: Mapping[str, bool] = attrs.field(factory=dict)
    enumerates: bool = False
    proves: bool = True


DRIVERS = {
    "auto": Driver(
        module="_drivers.auto",
        structures=(*STRUCTURES,),
        heuristics=(*GUESSING,),
        techniques=_CDCL_TECHNIQUES,
    ),
    "dp": Driver(
        module="_drivers.dp.driver",
        structures=(*CLAUSE_SETS,),
        heuristics=ELIMINATING,
        proves=False,
    ),
    "dpll": Driver(
        module="_drivers.dpll",
        structures=(*CLAUSE_SETS,),
        heuristics=(*SPLITTING,),
        techniques={"pure": False},
        enumerates=True,
    ),
    "trail": Driver(
        module="_drivers.trail",
        structures=(*STRUCTURES,),
        heuristics=(*SPLITTING,),
        enumerates=True,
    ),
    "backjump": Driver(
        module="_drivers.backjump", structures=(*STRUCTURES,), heuristics=(*SPLITTING,)
    ),
    "cdcl": Driver(
        module="_drivers.cdcl.driver",
        structures=(*STRUCTURES,),
        heuristics=(*GUESSING,),
        techniques=_CDCL_TECHNIQUES,
    ),
}


def load(address: str) -> Any:
    """The object at "module:name" within the package."""
    module, _, name = address.partition(":")
    return getattr(import_module(f"trisat.{module}"), name)
