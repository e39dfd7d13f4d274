"""Whatever `solve` takes, as a trie."""

from trisat._core.clause_set import packed_from
from trisat._drivers.problem import Input, from_neighbour
from trisat._trie.values import Trie


def as_trie(x: Input) -> Trie:
    return x if isinstance(x, Trie) else Trie._from_packed(packed_from(from_neighbour(x)))
