"""Pigeons, queens and Ramsey colourings."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import combinations
from math import comb

from trisat._core.cnf import Cnf
from trisat.families._parts import at_most_one, check_size, whole


def pigeonhole(holes: int) -> Cnf:
    """`holes + 1` pigeons, each in a hole, and no two in the same: unsatisfiable.

    Counting from 0, variable `p * holes + h + 1` puts pigeon p in hole h. O(holes³).

    >>> len(pigeonhole(6).clauses)
    133
    """
    holes = whole("holes", holes, 0)
    name = f"pigeonhole with {holes} holes"
    check_size(name, holes * (holes + 1) ** 2)
    count = holes * (holes + 1)

    def clauses() -> Iterator[Iterable[int]]:
        for pigeon in range(holes + 1):
            yield range(pigeon * holes + 1, (pigeon + 1) * holes + 1)
        for hole in range(holes):
            yield from at_most_one(range(hole + 1, count + 1, holes))

    return Cnf(clauses(), count, [name])


def queens(n: int) -> Cnf:
    """`n` queens on an `n` × `n` board, of which none attacks another.

    Counting from 0, variable `row * n + column + 1` puts a queen on that square. O(n³).

    >>> queens(8).variable_count
    64
    """
    n = whole("n", n, 1)
    name = f"{n} queens"
    check_size(name, 10 * n**3 // 3)
    rows = [[row * n + column + 1 for column in range(n)] for row in range(n)]
    columns = [list(column) for column in zip(*rows, strict=True)]
    diagonals = [
        [board[row][row + shift] for row in range(n) if 0 <= row + shift < n]
        for board in (rows, rows[::-1])
        for shift in range(1 - n, n)
    ]

    def clauses() -> Iterator[Iterable[int]]:
        yield from rows + columns
        for line in rows + columns + diagonals:
            yield from at_most_one(sorted(line))

    return Cnf(clauses(), n * n, [name])


def ramsey(r: int, s: int, n: int) -> Cnf:
    """Colour the edges among `n` vertices so that no `r` are all red, and no `s` all blue.

    It is satisfiable when `n` is below the Ramsey number R(r, s). The variables are the edges
    (0, 1), (0, 2), (1, 2), (0, 3) and so on, and true is red. There is a clause for each clique.

    >>> ramsey(3, 3, 3)
    Cnf([[-1, -2, -3], [1, 2, 3]], variable_count=3)
    """
    r, s, n = whole("r", r, 2), whole("s", s, 2), whole("n", n, 1)
    name = f"Ramsey colouring of {n} vertices with no red K{r} and no blue K{s}"
    check_size(name, comb(n, 2))  # First, so that the next binomials are quick.
    check_size(name, comb(n, r) * comb(r, 2) + comb(n, s) * comb(s, 2))

    def clauses() -> Iterator[Iterable[int]]:
        for size, sign in ((r, -1), (s, 1)):
            for clique in combinations(range(n), min(size, n + 1)):
                yield [sign * (b * (b - 1) // 2 + a + 1) for a, b in combinations(clique, 2)]

    return Cnf(clauses(), comb(n, 2), [name])
