"""Input that is a trie too large to list: `dp` takes the trie itself, and not its definitions."""

from trisat._drivers.problem import Problem
from trisat._trie.values import Trie


def original_trie(problem: Problem) -> Trie:
    """The trie under the assumptions, in a store of its own."""
    assert problem.diagram is not None
    trie = Trie._apart(problem.diagram)
    return trie & Trie.from_clauses([literal] for literal in problem.assumptions)


def with_definitions(problem: Problem, true: list[int]) -> list[int]:
    """The `true` variables of a model of the trie, and the fresh ones that they make true."""
    members = set(true)
    named = [v if v in members else -v for v in range(1, problem.numbering.named_count() + 1)]
    return named + Trie._for_search(problem.clauses).assume(named).propagate()[0]
