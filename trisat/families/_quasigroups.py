"""The quasigroup problems of Fujita, Slaney and Bennett, on which Zhang and Stickel measured."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import combinations, product

from trisat._core.cnf import Cnf
from trisat.families._parts import at_most_one, check_size, whole

# `table[x][y][z]` is the variable of x·y = z.
_Table = list[list[list[int]]]

# Horn rules over all values of their letters, in which "abu" is the atom a·b = u.
_IDENTITIES = {
    3: ["abu bav uva"],
    4: ["bau abv uva"],
    5: ["bau ubv vba", "ubv vba bau", "vba bau ubv"],
    6: ["abu ubv auv", "abu auv ubv"],
    7: ["abu uav vba", "abu ubv vua"],
}


def quasigroup(k: int, n: int) -> Cnf:
    """Problem QG`k`, for `k` from 1 to 7: an idempotent quasigroup of order `n` with a property.

    Counting from 0, variable `(x * n + y) * n + z + 1` says x·y = z. Isomorphic copies are cut by
    forbidding x·(n − 1) = z for z < x − 1, so the models are as many as published. QG1 and QG2
    have O(n⁶) clauses, and the others O(n⁴).

    >>> quasigroup(5, 9).variable_count
    729
    """
    k, n = whole("k", k, 1, 7), whole("n", n, 1)
    name = f"quasigroup QG{k}.{n}"
    check_size(name, 3 * n**4 + (2 * n**6 if k <= 2 else 3 * len(_IDENTITIES[k]) * n**4))
    elements = range(n)
    table = [[[(x * n + y) * n + z + 1 for z in elements] for y in elements] for x in elements]

    def clauses() -> Iterator[Iterable[int]]:
        yield from ([table[x][x][x]] for x in elements)
        yield from ([-table[x][-1][z]] for x in elements for z in range(x - 1))
        yield from _latin_square(table)
        if k <= 2:
            yield from _orthogonal_to_conjugate(table, k)
        for rule in _IDENTITIES.get(k, ()):
            yield from _instances(table, rule)
        if k == 3:
            yield from _lemmas_of_qg3(table)

    return Cnf(clauses(), n**3, [name])


def _latin_square(table: _Table) -> Iterator[Iterable[int]]:
    """Each cell has one value, and each value is once in each row and each column."""
    elements = range(len(table))
    pairs = list(product(elements, repeat=2))
    cells = [table[x][y] for x, y in pairs]
    rows = [[table[x][y][z] for y in elements] for x, z in pairs]
    columns = [[table[x][y][z] for x in elements] for y, z in pairs]
    for choices in (*cells, *rows, *columns):
        yield choices
        yield from at_most_one(choices)


def _orthogonal_to_conjugate(table: _Table, k: int) -> Iterator[Iterable[int]]:
    """No two cells (a, b) agree both in ab and in the v with vb = a (QG1) or bv = a (QG2)."""
    elements = range(len(table))
    pairs = list(product(elements, repeat=2))
    for u, v in pairs:
        cells = [(-table[a][b][u], -(table[v][b] if k == 1 else table[b][v])[a]) for a, b in pairs]
        for first, second in combinations(cells, 2):
            yield list(dict.fromkeys(first + second))


def _instances(table: _Table, rule: str) -> Iterator[Iterable[int]]:
    """The clauses "the first two atoms imply the third", less the tautologies."""
    atoms = [["abuv".index(letter) for letter in atom] for atom in rule.split()]
    for value in product(range(len(table)), repeat=4):
        first, second, third = (table[value[x]][value[y]][value[z]] for x, y, z in atoms)
        if third not in (first, second):
            yield list(dict.fromkeys((-first, -second, third)))


def _lemmas_of_qg3(table: _Table) -> Iterator[Iterable[int]]:
    """For a ≠ x, neither a(ax) = x nor (xa)a = x."""
    for a, x, u in product(range(len(table)), repeat=3):
        if a != x:
            yield list(dict.fromkeys((-table[a][x][u], -table[a][u][x])))
            yield list(dict.fromkeys((-table[x][a][u], -table[u][a][x])))
