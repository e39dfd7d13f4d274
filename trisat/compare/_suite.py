"""The generated problems, in sizes that take each driver from 10 ms to a second."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations
from random import Random

from trisat import families
from trisat._core.cnf import Cnf
from trisat.compare._contenders import LAZY, PEER, Contender
from trisat.compare._searches import runs_compiled

# Each has a random problem, with little to share, and two with structure. All are unsatisfiable at
# seed 0, so that no search is lucky. No name is in two of them.
_TINY = ("random/14", "tseitin/8", "pigeonhole/4")
_RESOLUTION = ("random/27", "ramsey/7", "pigeonhole/5")
_SMALL = ("random/50", "quasigroup/QG4.6", "tseitin/10")
_REBUILDING = ("random/110", "quasigroup/QG5.9", "pigeonhole/7")
_CHRONOLOGICAL = ("random/140", "quasigroup/QG7.11", "cardinality/77")
_LEARNING = ("random/180", "quasigroup/QG7.10", "cardinality/70")
_EASIEST_FIRST = (_TINY, _RESOLUTION, _SMALL, _REBUILDING, _CHRONOLOGICAL, _LEARNING)

# For an interpreted structure, for one that is rebuilt at each step, and for a cursor.
SIZES = ("small", "medium", "large")
_BY_SIZE = {
    "dp": (_TINY, _RESOLUTION, _RESOLUTION),
    "cdcl": (_SMALL, _REBUILDING, _LEARNING),
    "auto": (_SMALL, _REBUILDING, _LEARNING),
}
_OTHERWISE = (_SMALL, _REBUILDING, _CHRONOLOGICAL)


def problem_names(algorithm: str, size: str) -> tuple[str, ...]:
    return _BY_SIZE.get(algorithm, _OTHERWISE)[SIZES.index(size)]


def generated(name: str, seed: int = 0) -> Cnf:
    family, _, size = name.partition("/")
    if family == "quasigroup":
        return families.quasigroup(*map(int, size.removeprefix("QG").split(".")))
    if family == "random":
        return families.random_ksat(int(size), 5 * int(size), 3, seed)
    if family == "ramsey":
        return families.ramsey(3, 3, int(size))
    if family == "tseitin":
        return families.tseitin(int(size), seed)
    if family == "cardinality":
        return cardinality(3, int(size), seed)
    return families.pigeonhole(int(size))


def cardinality(bound: int, count: int, seed: int) -> Cnf:
    """Random positive clauses, and groups of which at most `bound` are true, written in full.

    The clauses of a group overlap heavily, so here a trie index has much to share.
    """
    chance, variables = Random(seed), range(1, count + 1)
    groups = [chance.sample(variables, 14) for _ in range(count // 7)]
    clauses = [[-v for v in some] for group in groups for some in combinations(group, bound + 1)]
    return Cnf(clauses + [chance.sample(variables, 4) for _ in range(count * (bound - 1))])


def entrants(contenders: Sequence[Contender], is_by_driver: bool) -> dict[str, list[Contender]]:
    """Who runs each problem. Rivals share the problems that suit the slowest of them.

    All are rivals, or else those of each driver. Peers are everyone's rivals.
    """
    peers = [contender for contender in contenders if contender.algorithm == PEER]
    teams: dict[str, list[Contender]] = {}
    for contender in contenders:
        if contender not in peers:
            teams.setdefault(contender.algorithm if is_by_driver else "", []).append(contender)
    found: dict[str, list[Contender]] = {}
    for team in teams.values():
        suitable = (problem_names(member.algorithm, _size_for(member)) for member in team)
        for name in min(suitable, key=_EASIEST_FIRST.index):
            found.setdefault(name, []).extend(team)
    return {name: own + peers for name, own in found.items()}


def _size_for(contender: Contender) -> str:
    if not runs_compiled(contender):
        return "small"
    is_rebuilt = contender.options().clause_set is not None and contender.structure != LAZY
    return "medium" if is_rebuilt else "large"
