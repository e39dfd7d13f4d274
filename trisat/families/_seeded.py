"""The generators that draw random numbers."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import product
from random import Random
from typing import TypeVar

from trisat._core.budget import current_budget
from trisat._core.cnf import Cnf
from trisat._core.errors import UsageError
from trisat._formats.directives import is_weight
from trisat.families._parts import check_size, whole

_Item = TypeVar("_Item")
_DEGREE = 4
_MAX_SEED = 2**64 - 1
_STEPS_PER_DRAW = 50


def random_ksat(variables: int, clauses: int, k: int = 3, seed: int = 0) -> Cnf:
    """`clauses` independent clauses, each on `k` distinct variables with random signs.

    Random 3-SAT is hardest near 4.26 clauses a variable. O(k · clauses).

    >>> cnf = random_ksat(50, 213, seed=1)
    >>> len(cnf.clauses), len(cnf.clauses[0])
    (213, 3)
    """
    variables, clauses = whole("variables", variables, 1), whole("clauses", clauses, 0)
    k = whole("k", k, 1)
    if k > variables:
        raise UsageError(f"clauses of {k} distinct variables need more than {variables} of them")
    rng = _random(seed)
    name = f"random {k}-SAT with {variables} variables and {clauses} clauses"
    check_size(name, k * clauses)
    drawn = (
        [v if rng.getrandbits(1) else -v for v in rng.sample(range(1, variables + 1), k)]
        for _ in range(clauses)
    )
    return Cnf(drawn, variables, [f"{name}, seed {seed}"])


def tseitin(vertices: int, seed: int = 0) -> Cnf:
    """Tseitin's parity formula on a random connected 4-regular graph: unsatisfiable.

    The variables are the edges. An odd number of those at the first vertex are true, and an even
    number at every other, although each edge has two ends. O(vertices).

    >>> cnf = tseitin(10, seed=1)
    >>> cnf.variable_count, len(cnf.clauses)
    (20, 80)
    """
    vertices = whole("vertices", vertices, _DEGREE + 1)
    rng = _random(seed)
    name = f"Tseitin formula on {vertices} vertices"
    check_size(name, vertices * _DEGREE * 2 ** (_DEGREE - 1))
    incident: list[list[int]] = [[] for _ in range(vertices)]
    for variable, edge in enumerate(_regular_graph(vertices, rng), 1):
        for vertex in edge:
            incident[vertex].append(variable)
    # A clause forbids the one valuation that makes just its negated variables true.
    clauses = (
        [sign * variable for sign, variable in zip(signs, edges, strict=True)]
        for vertex, edges in enumerate(incident)
        for signs in product((1, -1), repeat=_DEGREE)
        if signs.count(-1) % 2 != (vertex == 0)
    )
    return Cnf(clauses, vertices * _DEGREE // 2, [f"{name}, seed {seed}"])


def _regular_graph(vertices: int, rng: Random) -> list[tuple[int, int]]:
    """Bollobás's pairing model: pair the ends at random until the graph is simple and connected.

    About one try in forty succeeds, at any size, and every graph is equally likely.
    """
    ends = list(range(vertices)) * _DEGREE
    while True:
        edges = set()
        drawn = _in_random_order(ends, rng)
        for a, b in zip(drawn, drawn, strict=True):
            edge = min(a, b), max(a, b)
            if a == b or edge in edges:
                break
            edges.add(edge)
        else:
            if _is_connected(vertices, edges):
                return sorted(edges)


def _is_connected(vertices: int, edges: Iterable[tuple[int, int]]) -> bool:
    budget = current_budget()
    neighbours: list[list[int]] = [[] for _ in range(vertices)]
    for a, b in edges:
        budget.tick(_STEPS_PER_DRAW)
        neighbours[a].append(b)
        neighbours[b].append(a)
    reached = {0}
    waiting = [0]
    while waiting:
        budget.tick(_STEPS_PER_DRAW)
        new = set(neighbours[waiting.pop()]) - reached
        reached |= new
        waiting += new
    return len(reached) == vertices


def shuffle(cnf: Cnf | Iterable[Iterable[int]], seed: int = 0) -> Cnf:
    """The same problem in disguise: new names and signs, and clauses and literals in a new order.

    The variables that occur trade names among themselves, and the projection follows them, so
    every count stays the same. Comments are kept, but a weighted file is refused. O(literals).

    >>> from trisat.families import queens
    >>> len(shuffle(queens(4), seed=1).clauses) == len(queens(4).clauses)
    True
    """
    rng = _random(seed)
    cnf = cnf if isinstance(cnf, Cnf) else Cnf(cnf)
    if any(map(is_weight, cnf.comments)):
        raise UsageError("a weighted file cannot be shuffled: its weights would keep the old names")
    names = sorted({abs(literal) for clause in cnf for literal in clause})
    image = {}
    for old, new in zip(names, _in_random_order(names.copy(), rng), strict=True):
        image[old] = new if rng.getrandbits(1) else -new
        image[-old] = -image[old]
    clauses = (
        list(_in_random_order([image[literal] for literal in cnf.clauses[index]], rng))
        for index in _in_random_order(list(range(len(cnf.clauses))), rng)
    )
    projected = None if cnf.projection is None else [abs(image.get(v, v)) for v in cnf.projection]
    return Cnf(clauses, cnf.variable_count, [*cnf.comments, f"shuffled, seed {seed}"], projected)


def _random(seed: int) -> Random:
    return Random(whole("seed", seed, 0, _MAX_SEED))


def _in_random_order(items: list[_Item], rng: Random) -> Iterator[_Item]:
    """Fisher and Yates's shuffle, in place, one item at a time so that it can be stopped."""
    budget = current_budget()
    for place in range(len(items)):
        budget.tick(_STEPS_PER_DRAW)
        other = rng.randrange(place, len(items))
        items[place], items[other] = items[other], items[place]
        yield items[place]
