"""The hash-consed nodes: equal tries are the same number."""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i32, i64

from trisat._core.arrays import IntVector, power_of_two, resized, zeros
from trisat._core.budget import current_budget
from trisat._core.errors import MemoryLimitError
from trisat._trie.diagram import END, FIRST_NODE, NIL, NO_VARIABLE

_MIN_CAPACITY: Final = 256
_MAX_CAPACITY: Final = 1 << 29
_STEPS_BEFORE_JUMPING: Final = 6


def scramble(a: i64, b: i64, c: i64) -> i64:
    """A hash of three 31-bit numbers, whose low bits are good. No product overflows 63 bits."""
    mixed = a * 1_000_000_007 + b * 805_306_457 + c * 402_653_189
    return (((mixed ^ mixed >> 29) & 0x7FFFFFFF) * 2_654_435_761 >> 24) ^ mixed >> 31


@final
class Store:
    """Nodes `(v, p, n, r)`. Each has a higher number than its children.

    Whatever may raise does so before anything changes, so a limit or Ctrl-C leaves it sound.
    Without `resolves`, `{v}, {-v}` is kept and not turned into END: every clause in the store is
    then one that was put there, which is what a proof needs.
    """

    def __init__(self, resolves: bool = True) -> None:
        self.resolves: Final = resolves
        self.size: i64 = FIRST_NODE
        self._words = zeros(4 * _MIN_CAPACITY)
        self._words[4 * NIL] = self._words[4 * END] = NO_VARIABLE
        # The first node to claim each home: see `_home`. Most nodes are found here.
        self._homes = zeros(2 * _MIN_CAPACITY)
        # The other nodes, by open addressing, at most half full. NIL marks a free slot.
        self._table = zeros(_MIN_CAPACITY)
        self._in_table: i64 = 0
        self._jumps: Final = IntVector()

    def v(self, node: i64) -> i64:
        return i64(self._words[4 * node])

    def p(self, node: i64) -> i64:
        return i64(self._words[4 * node + 1])

    def n(self, node: i64) -> i64:
        return i64(self._words[4 * node + 2])

    def r(self, node: i64) -> i64:
        return i64(self._words[4 * node + 3])

    def parts(self, node: i64, v: i64) -> tuple[i64, i64, i64]:
        """P, N and R of `node` with respect to `v`, which is not above its own variable."""
        words = self._words
        if i64(words[4 * node]) != v:
            return NIL, NIL, node
        return i64(words[4 * node + 1]), i64(words[4 * node + 2]), i64(words[4 * node + 3])

    def sides(self, node: i64, v: i64) -> tuple[i64, i64]:
        """P and N alone. Unpacking R into `_` would box it."""
        words = self._words
        if i64(words[4 * node]) != v:
            return NIL, NIL
        return i64(words[4 * node + 1]), i64(words[4 * node + 2])

    def rests(self, a: i64, b: i64) -> tuple[i64, i64, i64]:
        """The top variable of two nodes, and the R of each with respect to it."""
        words = self._words
        a_top, b_top = i64(words[4 * a]), i64(words[4 * b])
        if a_top <= b_top:
            a = i64(words[4 * a + 3])
        if b_top <= a_top:
            b = i64(words[4 * b + 3])
        return min(a_top, b_top), a, b

    def make(self, v: i64, p: i64, n: i64, r: i64) -> i64:
        """The one constructor. It keeps every trie normal."""
        if r == END or (p == END and n == END and self.resolves):
            return END
        if p == NIL and n == NIL:
            return r
        return self._intern(v, p, n, r)

    def prefixed(self, literal: i64, node: i64) -> i64:
        """The clauses of `node`, each with the code `literal`, whose variable is below theirs."""
        if literal & 1:
            return self.make(literal >> 1, NIL, node, NIL)
        return self.make(literal >> 1, node, NIL, NIL)

    def _intern(self, v: i64, p: i64, n: i64, r: i64) -> i64:
        if 4 * self.size == len(self._words):
            self.reserve(self.size)
        words, capacity = self._words, len(self._words) >> 2
        home = _home(v, p, n, r, capacity)
        node = i64(self._homes[home])
        if node == NIL:
            self._homes[home] = i32(self.size)
        elif home >= capacity or _is(words, node, v, p, n, r):
            return node
        else:
            if 2 * self._in_table == len(self._table):
                self._table = _table_of(words, self.size, self._homes, 2 * len(self._table))
            table = self._table
            mask = len(table) - 1
            slot = _hash(v, p, n, r) & mask
            while table[slot] != NIL:
                if _is(words, i64(table[slot]), v, p, n, r):
                    return i64(table[slot])
                slot = (slot + 1) & mask
            table[slot] = i32(self.size)
            self._in_table += 1
        _write(words, self.size, v, p, n, r)
        self.size += 1
        return self.size - 1

    def reserve(self, more: i64) -> None:
        """Make room for `more` further nodes."""
        capacity = self.size + more
        if capacity > _MAX_CAPACITY:
            raise MemoryLimitError(f"a store holds at most {_MAX_CAPACITY} nodes")
        if 4 * capacity > len(self._words):
            self._adopt(resized(self._words, 4 * max(capacity, 2 * self.size)), self.size)

    def seek(self, node: i64, v: i64) -> i64:
        """The first node along the R chain from `node` whose variable is `v` or above. O(log n)."""
        words = self._words
        for _step in range(i64(_STEPS_BEFORE_JUMPING)):
            if i64(words[4 * node]) >= v:
                return node
            node = i64(words[4 * node + 3])
        return self._jump(node, v)

    def _jump(self, node: i64, v: i64) -> i64:
        if node >= self._jumps.size:
            self._extend_jumps(node)
        while self.v(node) < v:
            jump = self._jumps.get(node)
            node = jump if self.v(jump) <= v else self.r(node)
        return node

    def _extend_jumps(self, last: i64) -> None:
        """Point each node at the next in its R chain of higher priority, as a treap would."""
        budget = current_budget()
        jumps = self._jumps
        jumps.pad(FIRST_NODE, NIL)
        while jumps.size <= last:
            budget.tick(1)
            priority = _priority(self.v(jumps.size))
            jump = self.r(jumps.size)
            while jump != NIL and _priority(self.v(jump)) < priority:
                jump = jumps.get(jump)
            jumps.push(jump)

    def collect(self, roots: IntVector) -> vec[i32]:
        """Keep only what `roots` reach, and renumber it, in `roots` too.

        Gives the new number of each node, or NIL if it has gone. The order stays the same.
        """
        budget = current_budget()
        moved = zeros(self.size)
        for i in range(roots.size):
            moved[roots.get(i)] = 1
        size: i64 = FIRST_NODE
        for node in range(self.size - 1, END, -1):
            budget.tick(1)
            if moved[node] != 0:
                size += 1
                moved[self.p(node)] = moved[self.n(node)] = moved[self.r(node)] = 1
        words = resized(self._words[: 4 * FIRST_NODE], 4 * max(2 * size, _MIN_CAPACITY))
        moved[NIL], moved[END] = NIL, END
        size = FIRST_NODE
        for node in range(FIRST_NODE, self.size):
            budget.tick(1)
            if moved[node] != 0:
                p, n, r = moved[self.p(node)], moved[self.n(node)], moved[self.r(node)]
                _write(words, size, self.v(node), i64(p), i64(n), i64(r))
                moved[node] = i32(size)
                size += 1
        self._adopt(words, size)
        self._jumps.items, self._jumps.size = zeros(0), 0
        for i in range(roots.size):
            roots.set(i, i64(moved[roots.get(i)]))
        return moved

    def _adopt(self, words: vec[i32], size: i64) -> None:
        budget = current_budget()
        homes = zeros(len(words) >> 1)
        others: i64 = 0
        for node in range(FIRST_NODE, size):
            budget.tick(1)
            home = _home_of(words, node)
            if homes[home] == NIL:
                homes[home] = i32(node)
            else:
                others += 1
        table = _table_of(words, size, homes, power_of_two(max(4 * others, len(words) >> 4)))
        self._words, self._homes, self._table = words, homes, table
        self.size, self._in_table = size, others

    def check(self) -> None:
        """Assert that every node is normal, ordered, and the only one of its kind. For tests."""
        for node in range(FIRST_NODE, self.size):
            v, p, n, r = self.v(node), self.p(node), self.n(node), self.r(node)
            assert max(p, max(n, r)) < node, "a child comes after its parent"
            assert v < min(self.v(p), min(self.v(n), self.v(r))), "variables are out of order"
            assert self.make(v, p, n, r) == node, "a node is not normal, or not unique"


def _table_of(words: vec[i32], size: i64, homes: vec[i32], slots: i64) -> vec[i32]:
    budget = current_budget()
    table = zeros(slots)
    for node in range(FIRST_NODE, size):
        budget.tick(1)
        if i64(homes[_home_of(words, node)]) != node:
            v, p = i64(words[4 * node]), i64(words[4 * node + 1])
            n, r = i64(words[4 * node + 2]), i64(words[4 * node + 3])
            slot = _hash(v, p, n, r) & slots - 1
            while table[slot] != NIL:
                slot = (slot + 1) & slots - 1
            table[slot] = i32(node)
    return table


def _home(v: i64, p: i64, n: i64, r: i64, capacity: i64) -> i64:
    """Where a node is looked for first. A hash table would miss the processor's cache each time.

    It is the place of its youngest child, which was probably just made. A lone unit clause has no
    such child, but a place above `capacity` that no other node can claim.
    """
    youngest = max(max(p, n), r)
    if youngest == END and p != n and 2 * v + n < capacity:
        return capacity + 2 * v + n
    return youngest


def _home_of(words: vec[i32], node: i64) -> i64:
    v, p = i64(words[4 * node]), i64(words[4 * node + 1])
    return _home(v, p, i64(words[4 * node + 2]), i64(words[4 * node + 3]), len(words) >> 2)


def _is(words: vec[i32], node: i64, v: i64, p: i64, n: i64, r: i64) -> bool:
    same_rest = i64(words[4 * node + 3]) == r and i64(words[4 * node]) == v
    return same_rest and i64(words[4 * node + 1]) == p and i64(words[4 * node + 2]) == n


def _hash(v: i64, p: i64, n: i64, r: i64) -> i64:
    return scramble(p ^ v << 7 & 0x7FFFFFFF, n ^ v, r)


def _priority(v: i64) -> i64:
    return scramble(v, 1, v) & 0xFFFFFF


def _write(words: vec[i32], node: i64, v: i64, p: i64, n: i64, r: i64) -> None:
    words[4 * node] = i32(v)
    words[4 * node + 1] = i32(p)
    words[4 * node + 2] = i32(n)
    words[4 * node + 3] = i32(r)
