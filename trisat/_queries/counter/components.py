"""Taking what is left of a formula apart, into components that share no variable."""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i32, i64, u8

from trisat._core.arrays import IntVector, byte_zeros, zeros
from trisat._core.literals import encode
from trisat._core.packed import PackedClauses
from trisat._core.union_find import find
from trisat._engine.assignment import TRUE, UNASSIGNED
from trisat._queries.counter.cache import Cache
from trisat._queries.counter.semiring import Semiring
from trisat._queries.counter.truth_table import MAX_VARIABLES, TruthTable
from trisat._queries.witness import Witness
from trisat._trie.diagram import END

_NONE: Final = -1
_STEPS_PER_PART: Final = 32
# What a binary clause and a recent conflict add to a variable's score. A longer clause adds 1.
_BINARY_WEIGHT: Final = 3
_CONFLICT_WEIGHT: Final = 3


@final
class Component:
    """Variables and the numbers of clauses, both ascending, and the variable to split on."""

    def __init__(self, variables: vec[i32], clauses: vec[i32], key: bytes, pivot: i64) -> None:
        self.variables: Final = variables
        self.clauses: Final = clauses
        self.key: Final = key
        self.pivot: Final = pivot


@final
class Splitter:
    """Union–find over the open clauses. Each part is known by its lowest variable, its root."""

    def __init__(
        self,
        clauses: PackedClauses,
        witness: Witness,
        counted: list[int],
        priorities: vec[float],
        cache: Cache,
        semiring: Semiring,
    ) -> None:
        slots = witness.assignment.variable_count + 1
        self._witness: Final = witness
        self._values: Final = witness.assignment.values
        self._priorities: Final = priorities
        self._cache: Final = cache
        self._semiring: Final = semiring
        self._table: Final = TruthTable()
        self._bounds: Final = clauses.bounds.items
        self._codes: Final = zeros(clauses.literals.size)
        for position in range(clauses.literals.size):
            self._codes[position] = i32(encode(clauses.literal(position)))
        self._counted: Final = byte_zeros(slots)
        for variable in counted:
            self._counted[variable] = 1
        self._parents: Final = zeros(slots)
        self._frequencies: Final = zeros(slots)
        # The open variables of the clause in hand.
        self._remaining: Final = zeros(slots)
        # For each clause: one of its open variables, or 0 if satisfied; whether it lost a literal.
        self._anchors: Final = zeros(clauses.count())
        self._is_shortened: Final = byte_zeros(clauses.count())
        # The variables and the clauses of each root, as linked lists.
        self._next_variable: Final = zeros(slots)
        self._first_clause: Final = zeros(slots)
        self._next_clause: Final = zeros(clauses.count())
        # What a split leaves: counted literals, counted variables in no clause, and parts.
        self._literals: Final = IntVector()
        self._free: Final = IntVector()
        self._roots: Final = IntVector()
        # The part in hand.
        self._variables: Final = IntVector()
        self._clauses: Final = IntVector()
        self._paths: Final = IntVector()
        self._places: Final = zeros(slots)

    def split(self, whole: Component, unknown: list[Component]) -> int:
        """Add to `unknown` the parts of `whole` that need search, and give the count of the rest.

        The witness's trail must be a fixed point of propagation that extends to a model.
        """
        budget = self._witness.monitor.budget
        budget.visit(len(whole.variables) + len(whole.clauses))
        self._cache.trim()
        self._join(whole)
        self._group(whole)
        literals, free, roots = self._literals, self._free, self._roots
        literals.size = free.size = roots.size = 0
        for variable in whole.variables:
            v = i64(variable)
            if self._values[2 * v] != UNASSIGNED:
                if self._counted[v] != 0:
                    literals.push(2 * v + i64(self._values[2 * v] != TRUE))
            elif self._first_clause[v] != _NONE:
                roots.push(v)
            elif self._parents[v] == variable and self._counted[v] != 0:
                free.push(v)
        factors = [self._semiring.term(literals, free)]
        for i in range(roots.size):
            budget.tick(_STEPS_PER_PART)
            factors.append(self._settle(roots.get(i), unknown))
        return self._semiring.product(factors)

    def _join(self, whole: Component) -> None:
        """Unite the variables of each open clause, and count their occurrences."""
        values, codes, bounds = self._values, self._codes, self._bounds
        parents, frequencies = self._parents, self._frequencies
        anchors, is_shortened, remaining = self._anchors, self._is_shortened, self._remaining
        for member in whole.variables:
            parents[i64(member)] = member
            frequencies[i64(member)] = 0
        for number in whole.clauses:
            clause = i64(number)
            start, end = i64(bounds[clause]), i64(bounds[clause + 1])
            # Gathering without branches is much faster, because they could not be predicted.
            length: i64 = 0
            satisfied = False
            for place in range(start, end):
                value = values[i64(codes[place])]
                remaining[length] = codes[place] >> 1
                length += i64(value == UNASSIGNED)
                satisfied |= value == TRUE
            if satisfied:
                anchors[clause] = 0
                continue
            anchors[clause] = remaining[0]
            is_shortened[clause] = u8(length < end - start)
            weight = i32(1 + (_BINARY_WEIGHT - 1) * i64(length == 2))
            root = find(parents, i64(remaining[0]))
            for i in range(length):
                frequencies[i64(remaining[i])] += weight
                # Most variables already point at the root of the one large part.
                if i64(parents[i64(remaining[i])]) != root:
                    other = find(parents, i64(remaining[i]))
                    lower = min(root, other)
                    parents[root] = parents[other] = parents[i64(remaining[i])] = i32(lower)
                    root = lower

    def _group(self, whole: Component) -> None:
        """Thread the variables and the open clauses of each part onto its root, ascending."""
        parents, anchors = self._parents, self._anchors
        next_variable, first_clause = self._next_variable, self._first_clause
        next_clause, variables, clauses = self._next_clause, whole.variables, whole.clauses
        for member in variables:
            # A parent is lower than its child, so it already points at the root.
            parents[i64(member)] = parents[i64(parents[i64(member)])]
            next_variable[i64(member)] = first_clause[i64(member)] = _NONE
        for i in range(i64(len(variables)) - 1, -1, -1):
            variable = i64(variables[i])
            root = i64(parents[variable])
            if root != variable:
                next_variable[variable] = next_variable[root]
                next_variable[root] = i32(variable)
        for i in range(i64(len(clauses)) - 1, -1, -1):
            clause = i64(clauses[i])
            if anchors[clause] != 0:
                root = i64(parents[i64(anchors[clause])])
                next_clause[clause] = first_clause[root]
                first_clause[root] = i32(clause)

    def _settle(self, root: i64, unknown: list[Component]) -> int:
        """The count of one part; or 1, and the part is added to `unknown`."""
        variables, clauses, is_counted = self._variables, self._clauses, self._counted
        _gather(root, self._next_variable, variables)
        counted: i64 = 0
        for i in range(variables.size):
            counted += i64(is_counted[variables.get(i)])
        if counted == 0:
            return 1
        _gather(i64(self._first_clause[root]), self._next_clause, clauses)
        if counted == variables.size and counted <= MAX_VARIABLES and self._only_counts():
            return self._tabulate()
        key = self._key()
        count = self._cache.get(key)
        if count is not None:
            return count
        members = variables.items[: variables.size]
        unknown.append(Component(members, clauses.items[: clauses.size], key, self._pivot()))
        return 1

    def _only_counts(self) -> bool:
        for i in range(self._variables.size):
            if not self._semiring.only_counts(self._variables.get(i)):
                return False
        return True

    def _tabulate(self) -> i64:
        table, places, clauses = self._table, self._places, self._clauses
        values, codes, bounds = self._values, self._codes, self._bounds
        table.begin(self._variables.size)
        for i in range(self._variables.size):
            places[self._variables.get(i)] = i32(i)
        for i in range(clauses.size):
            for place in range(i64(bounds[clauses.get(i)]), i64(bounds[clauses.get(i) + 1])):
                literal = i64(codes[place])
                if values[literal] == UNASSIGNED:
                    table.push(i64(places[literal >> 1]), literal & 1)
            table.close()
        return table.count()

    def _key(self) -> bytes:
        cache, clauses, paths = self._cache, self._clauses, self._paths
        values, codes, bounds = self._values, self._codes, self._bounds
        is_shortened, store = self._is_shortened, cache.store
        paths.size = 0
        for i in range(clauses.size):
            clause = clauses.get(i)
            if is_shortened[clause] != 0:
                path: i64 = END
                for place in range(i64(bounds[clause + 1]) - 1, i64(bounds[clause]) - 1, -1):
                    if values[i64(codes[place])] == UNASSIGNED:
                        path = store.prefixed(i64(codes[place]), path)
                paths.push(path)
        return cache.key(self._variables, paths, self._witness.monitor.budget)

    def _pivot(self) -> i64:
        """VSADS (Sang, Beame and Kautz), plus the priority from the tree decomposition."""
        activity, frequencies = self._witness.order.conflicts.items, self._frequencies
        priorities, is_counted = self._priorities, self._counted
        best: i64 = 0
        highest = -1.0
        for i in range(self._variables.size):
            v = self._variables.get(i)
            score = priorities[v] + float(i64(frequencies[v] + _CONFLICT_WEIGHT * activity[v]))
            if score > highest and is_counted[v] != 0:
                best, highest = v, score
        return best


def _gather(first: i64, following: vec[i32], into: IntVector) -> None:
    into.size = 0
    while first != _NONE:
        into.push(first)
        first = i64(following[first])
