"""Counting by Dechter's bucket elimination, for a formula with a narrow tree decomposition.

Variables are summed out in the decomposition's order. What is known of those that have gone is kept
in tables, with a row for each valuation of a bag. A row costs far less than a split, but there is
one for every valuation, however few the models.
"""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i32, i64

from trisat._core.arrays import IntVector, filled, int_vector, zeros
from trisat._core.budget import current_budget
from trisat._core.literals import encode, magnitude
from trisat._core.packed import PackedClauses
from trisat._queries.counter.decomposition import Decomposition
from trisat._queries.counter.semiring import Semiring

# About what a row costs, in the visits of a search.
VISITS_PER_ROW: Final = 12
_ONE: Final[i64] = 1


@final
class _Table:
    """Bit i of a row's number is set where `variables[i]` is false."""

    def __init__(self, variables: list[int], rows: list[int]) -> None:
        self.variables: Final = variables
        self.rows: Final = rows


@final
class BucketElimination:
    """All variables of the clauses must be among `counted`."""

    def __init__(
        self, clauses: PackedClauses, tree: Decomposition, counted: list[int], semiring: Semiring
    ) -> None:
        self._clauses: Final = clauses
        self._tree: Final = tree
        self._counted: Final = counted
        self._semiring: Final = semiring
        self._budget: Final = current_budget()
        # The bucket of a variable: the clauses and tables in which it is the first to go.
        self._clauses_of: Final[dict[int, list[int]]] = {v: [] for v in tree.order.to_list()}
        self._tables_of: Final[dict[int, list[_Table]]] = {v: [] for v in tree.order.to_list()}
        # For each variable of the bag in hand, its bit.
        self._bits: Final = zeros(len(tree.turns))

    def count(self) -> int:
        clauses, tree, units = self._clauses, self._tree, set[int]()
        for clause in range(clauses.count()):
            self._budget.tick(4 * clauses.length(clause))
            first = min([abs(literal) for literal in clauses.clause(clause)], key=self._turn)
            if self._turn(first) == 0:
                units.add(clauses.literal(clauses.start(clause)))
            else:
                self._clauses_of[first].append(clause)
        unlinked = [v for v in self._counted if self._turn(v) == 0]
        free = int_vector([v for v in unlinked if v not in units and -v not in units])
        factors = [self._semiring.term(int_vector([encode(x) for x in sorted(units)]), free)]
        for v in tree.order.to_list():
            table = self._sum_out(v)
            if table.variables:
                self._tables_of[table.variables[0]].append(table)
            else:
                factors.append(table.rows[0])
        return self._semiring.product(factors)

    def _turn(self, v: int) -> int:
        return self._tree.turns[i64(v)]

    def _sum_out(self, v: i64) -> _Table:
        bags = self._tree.bags
        # With one order for all tables, they are read from start to end. `v` is the first.
        bag: list[int] = [bags.pool[place] for place in range(bags.start(v), bags.end(v))]
        others = sorted(bag, key=self._turn)[1:]
        for i in range(i64(len(others))):
            self._bits[i64(others[i])] = i32(_ONE << i)
        # The small ones first, since their numbers are likely to be short.
        tables = sorted(self._tables_of.pop(v), key=_width)
        rows, other_side = self._side(2 * v, others, tables), self._side(2 * v + 1, others, tables)
        for row in range(i64(len(rows))):
            self._budget.visit(VISITS_PER_ROW)
            rows[row] = self._semiring.plus(rows[row], other_side[row], v)
        return _Table(others, rows)

    def _side(self, literal: i64, others: list[int], tables: list[_Table]) -> list[int]:
        """The product of a bucket under `literal`, for each valuation of the `others`."""
        size = _ONE << i64(len(others))
        self._budget.reserve(8 * size)
        rows = [self._semiring.term(filled(1, literal), IntVector())] * size
        for clause in self._clauses_of[literal >> 1]:
            self._strike_falsifying(clause, literal, rows)
        for table in tables:
            places = self._places_in(table, literal, others)
            for row in range(size):
                self._budget.tick(VISITS_PER_ROW)
                if (value := rows[row]) != 0:
                    rows[row] = self._semiring.times(value, table.rows[places.get(row)])
        return rows

    def _strike_falsifying(self, clause: i64, true: i64, rows: list[int]) -> None:
        clauses = self._clauses
        free, falsifying = i64(len(rows)) - 1, i64(0)
        for position in range(clauses.start(clause), clauses.end(clause)):
            literal = clauses.literal(position)
            if encode(literal) == true:
                return
            if magnitude(literal) != true >> 1:
                free &= ~i64(self._bits[magnitude(literal)])
                falsifying |= i64(self._bits[magnitude(literal)]) * i64(literal > 0)
        self._budget.tick(len(rows) >> 2)
        subset = free
        while subset != 0:
            rows[subset | falsifying] = 0
            subset = subset - 1 & free
        rows[falsifying] = 0

    def _places_in(self, table: _Table, literal: i64, others: list[int]) -> IntVector:
        """For each valuation of the `others`, the row of `table` that agrees with it."""
        places = IntVector(_ONE << i64(len(others)))
        places.push(literal & 1)
        for v in others:
            bit = _ONE << i64(table.variables.index(v)) if v in table.variables else i64(0)
            half = places.size
            for row in range(half):
                places.push(places.get(row) + bit)
        return places


def _width(table: _Table) -> int:
    return len(table.variables)
