"""A trie written out as an array of nodes, children first, and the questions it can answer.

A diagram belongs to no store, so it may be read without a lock and outlives every collection.
"""
# Compiled by mypyc.

from __future__ import annotations

from collections.abc import Iterator
from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i32, i64

from trisat._core.arrays import IntVector, filled
from trisat._core.budget import current_budget
from trisat._core.errors import SizeLimitError
from trisat._core.int_map import IntMap
from trisat._core.packed import MAX_LITERALS, PackedClauses

NIL: Final = 0
END: Final = 1
FIRST_NODE: Final = 2
# The variable of NIL and END. It is above every real one, so that comparisons need no special case.
NO_VARIABLE: Final = 2**31 - 1
# Occurrence counts stop here, so that the product of two is still a finite float.
_MANY: Final = 1e150
_NO_PATH: Final = 2**31 - 1


@final
class Diagram:
    """Nodes `(v, p, n, r)`, numbered so that each comes after its children."""

    def __init__(self, capacity: i64 = 6) -> None:
        self.words: Final = IntVector(4 * (capacity + FIRST_NODE))
        self.root: i64 = NIL
        for _ in range(FIRST_NODE):
            self.append(NO_VARIABLE, NIL, NIL, NIL)

    def size(self) -> i64:
        """The number of nodes, NIL and END included."""
        return self.words.size >> 2

    def v(self, node: i64) -> i64:
        return self.words.get(4 * node)

    def p(self, node: i64) -> i64:
        return self.words.get(4 * node + 1)

    def n(self, node: i64) -> i64:
        return self.words.get(4 * node + 2)

    def r(self, node: i64) -> i64:
        return self.words.get(4 * node + 3)

    def append(self, v: i64, p: i64, n: i64, r: i64) -> i64:
        self.words.reserve(4)
        words = self.words.items
        place = self.words.size
        words[place] = i32(v)
        words[place + 1] = i32(p)
        words[place + 2] = i32(n)
        words[place + 3] = i32(r)
        self.words.size = place + 4
        return place >> 2

    def rename(self, new_name: IntMap) -> None:
        """Rename the variables in place. Only if they keep their order may a store load it."""
        for node in range(FIRST_NODE, self.size()):
            self.words.set(4 * node, new_name.get(self.v(node)))

    def literals(self) -> IntMap:
        """The literals that occur, each mapped to 1."""
        budget = current_budget()
        found = IntMap()
        for node in range(FIRST_NODE, self.size()):
            budget.tick(1)
            if self.p(node) != NIL:
                found.set(self.v(node), 1)
            if self.n(node) != NIL:
                found.set(-self.v(node), 1)
        return found

    def clause_count(self) -> int:
        budget = current_budget()
        counts = [0, 1]
        for node in range(FIRST_NODE, self.size()):
            count = counts[self.p(node)] + counts[self.n(node)] + counts[self.r(node)]
            counts.append(count)
            budget.tick(1 + (count.bit_length() >> 8))
        return counts[self.root]

    def literal_count(self) -> float:
        """The total length of the clauses, roughly if it is huge."""
        return sum(self.occurrences().values())

    def occurrences(self) -> dict[int, float]:
        """For each literal, the paths into its edges times the paths out of them."""
        budget = current_budget()
        below = vec[float]([0.0] * self.size())
        below[END] = 1.0
        for node in range(FIRST_NODE, self.size()):
            below[node] = min(
                _MANY, below[self.p(node)] + below[self.n(node)] + below[self.r(node)]
            )
        above = vec[float]([0.0] * self.size())
        above[self.root] = 1.0
        counts: dict[int, float] = {}
        for node in range(self.size() - 1, END, -1):
            budget.tick(4)
            paths = min(_MANY, above[node])
            v = self.v(node)
            for literal, child in ((v, self.p(node)), (-v, self.n(node))):
                if child != NIL:
                    counts[literal] = min(_MANY, counts.get(literal, 0.0) + paths * below[child])
                    above[child] += paths
            above[self.r(node)] += paths
        return counts

    def shortest_clause(self) -> tuple[int, ...] | None:
        """Of those that are equally short, the one on the first path."""
        budget, lengths = current_budget(), filled(self.size(), _NO_PATH)
        lengths.set(END, 0)
        for node in range(FIRST_NODE, self.size()):
            budget.tick(1)
            below = min(lengths.get(self.p(node)), lengths.get(self.n(node)))
            lengths.set(node, min(below + 1, lengths.get(self.r(node))))
        node = self.root
        if lengths.get(node) == _NO_PATH:
            return None
        clause: list[int] = []
        while node != END:
            if lengths.get(self.p(node)) + 1 == lengths.get(node):
                clause.append(self.v(node))
                node = self.p(node)
            elif lengths.get(self.n(node)) + 1 == lengths.get(node):
                clause.append(-self.v(node))
                node = self.n(node)
            else:
                node = self.r(node)
        return tuple(clause)

    def clauses(self) -> Iterator[tuple[int, ...]]:
        paths = _Paths(self)
        while paths.advance():
            yield tuple(paths.literals.to_list())

    def packed(self) -> PackedClauses:
        if self.literal_count() > float(MAX_LITERALS):
            raise SizeLimitError(f"this trie has over {MAX_LITERALS} literals, too many to list")
        budget = current_budget()
        result = PackedClauses(self.size(), 2 * self.size())
        paths = _Paths(self)
        while paths.advance():
            budget.tick(paths.literals.size + 1)
            result.add_vector(paths.literals)
        return result


@final
class _Paths:
    """A depth-first walk that stops at each END, with the clause that leads there in `literals`."""

    def __init__(self, diagram: Diagram) -> None:
        self.diagram: Final = diagram
        self.literals: Final = IntVector()
        self._nodes: Final = IntVector()
        self._started = False

    def advance(self) -> bool:
        diagram = self.diagram
        node: i64 = i64(NIL) if self._started else diagram.root
        self._started = True
        while node != END:
            if node != NIL:
                self._nodes.push(node)
                self.literals.push(diagram.v(node))
                node = diagram.p(node)
            elif self._nodes.size == 0:
                return False
            elif self.literals.last() > 0:
                self.literals.push(-self.literals.pop())
                node = diagram.n(self._nodes.last())
            else:
                self.literals.pop()
                node = diagram.r(self._nodes.pop())
        return True
