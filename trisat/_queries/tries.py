"""Whatever `solve` takes, as a trie."""

from trisat._core.neighbours import from_neighbour
from trisat._drivers.problem import Input
from trisat._trie.values import Trie


def as_trie(x: Input) -> Trie:
    return x if isinstance(x, Trie) else Trie.from_clauses(from_neighbour(x))
