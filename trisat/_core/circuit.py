"""A smooth decision-DNNF in arrays. A node comes after its children."""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from trisat._core.arrays import IntVector, filled
from trisat._core.errors import SizeLimitError
from trisat._core.packed import PackedClauses

# The first two nodes, which have no children.
FALSE: Final = 0
TRUE: Final = 1
# The labels of nodes. Any other is a variable, and its node is an OR whose children disagree on it.
AND: Final = -1
TERM: Final = -2
MAX_NODES: Final = 500_000_000
_WORDS: Final = 3


@final
class Circuit:
    """Its variables are 1 to n. The children of an AND share none, and those of an OR share all.

    A term is a conjunction of literals, and of `v or not v` for each of its *free* variables. In
    place of children it has two of the `rows`: the codes of the literals, and those variables.
    """

    def __init__(self) -> None:
        self.words: Final = filled(2 * _WORDS, 0)
        self.rows: Final = PackedClauses()
        self.root: i64 = FALSE

    def size(self) -> i64:
        return self.words.size // _WORDS

    def label(self, node: i64) -> i64:
        return self.words.get(_WORDS * node)

    def left(self, node: i64) -> i64:
        return self.words.get(_WORDS * node + 1)

    def right(self, node: i64) -> i64:
        return self.words.get(_WORDS * node + 2)

    def read_term(self, node: i64, literals: IntVector, free: IntVector) -> None:
        self.rows.read(self.left(node), literals)
        self.rows.read(self.right(node), free)

    def add(self, label: i64, left: i64, right: i64) -> i64:
        if self.size() == MAX_NODES:
            raise SizeLimitError(f"a circuit may have at most {MAX_NODES} nodes")
        self.words.push(label)
        self.words.push(left)
        self.words.push(right)
        return self.size() - 1

    def add_term(self, literals: IntVector, free: IntVector) -> i64:
        self.rows.add_vector(literals)
        self.rows.add_vector(free)
        return self.add(TERM, self.rows.count() - 2, self.rows.count() - 1)
