"""Input that is a trie too large to list: `dp` takes the trie itself, and not its definitions."""

from trisat._drivers.problem import Problem
from trisat._trie.values import Trie


def original_trie(problem: Problem) -> Trie:
    """The trie under the assumptions, in a store of its own."""
    assert problem.diagram is not None
    trie = Trie._apart(problem.diagram)
    return trie & Trie.from_clauses([literal] for literal in problem.assumptions)
