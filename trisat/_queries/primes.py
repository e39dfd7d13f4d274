"""Prime implicates and prime implicants: the minimal transversals of each other."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from itertools import islice

from trisat._core.budget import UNLIMITED, within_budget, within_visits
from trisat._core.limits import new_budget
from trisat._core.packed import pack
from trisat._drivers.problem import Input, Problem, new_problem
from trisat._queries.implicant_search import Term, implicants_by_search
from trisat._queries.tries import as_trie
from trisat._trie.algebra import Algebra
from trisat._trie.building import prefix_tree
from trisat._trie.diagram import Diagram
from trisat._trie.values import Trie

_FIRST_ALLOWANCE = 200_000
# What it costs to find one implicant by search.
_VISITS_PER_SEARCH = 500
_VISITS_PER_LITERAL = 8


def prime_implicates(
    x: Input, *, timeout: float | None = None, memory: float | None = None
) -> Trie:
    """The clauses that follow from `x` and would not with any literal struck out.

    Equivalent inputs give the same trie. Tison's method, which suits loose formulas, takes turns
    with a route through the prime implicants, which suits those with few models. Both are
    exponential at worst. After `timeout` seconds, or at `memory` MB, it raises a `LimitError`.

    >>> prime_implicates([[-1, 2], [-2, 3]])
    Trie.from_clauses([[-1, 2], [-1, 3], [-2, 3]])
    """
    with new_budget(timeout, memory):
        trie = as_trie(x)
        tison, problem = _Tison(trie), new_problem(trie)
        search = implicants_by_search(problem)
        terms: list[Term] = []
        turns = _turns(problem)
        while True:
            allowance, searches = next(turns)
            if (primes := within_visits(allowance, tison.run)) is not None:
                return primes
            fresh = list(islice(search, searches))
            terms += fresh
            if len(fresh) < searches:
                dual = within_visits(allowance, partial(_dual, prefix_tree(pack(terms))))
                if dual is not None:
                    return Trie._from_diagram(dual)


class _Tison:
    """Add all the resolvents on each variable, once. Then every prime implicate is there."""

    def __init__(self, trie: Trie) -> None:
        self._root = trie.minimize()._root
        count = trie.occurrence_counts()
        self._variables = sorted(
            trie.variables(), key=lambda v: -count.get(v, 0) * count.get(-v, 0)
        )

    def run(self) -> Trie:
        """After a limit, it goes on where it was."""
        while self._variables:
            self._root = self._root.forest.saturate(self._root, self._variables[-1])
            self._variables.pop()
        return Trie._of(self._root)


def prime_implicants(
    x: Input, *, timeout: float | None = None, memory: float | None = None
) -> Iterator[Term]:
    """The minimal valuations that satisfy `x`, lazily, each once, as a tuple sorted by variable.

    Two methods take turns: a search finds them one by one, until a trie of them all is built.
    So the first come soon, even where there are too many to hold. From `timeout` seconds after
    this call, or at `memory` MB, the iterator raises a `LimitError`.

    >>> sorted(prime_implicants([[1, 2], [-1, 3]]))
    [(-1, 2), (1, 3), (2, 3)]
    """
    with new_budget(timeout, memory) as budget:
        trie = as_trie(x)
    return within_budget(budget, _implicants(trie))


def _implicants(trie: Trie) -> Iterator[Term]:
    diagram, problem = trie._diagram(), new_problem(trie)
    search = implicants_by_search(problem)
    found: set[Term] = set()
    for allowance, searches in _turns(problem):
        if (dual := within_visits(allowance, partial(_dual, diagram))) is not None:
            yield from (term for term in dual.clauses() if term not in found)
            return
        for _ in range(searches):
            if (term := next(search, None)) is None:
                return
            found.add(term)
            yield term


def _turns(problem: Problem) -> Iterator[tuple[int, int]]:
    """Ever more visits for a method on tries, and as many searches as cost the same.

    A trie that is too large to list cannot be searched, so its first turn has no end.
    """
    allowance = _FIRST_ALLOWANCE if problem.diagram is None else UNLIMITED
    price = _VISITS_PER_SEARCH + _VISITS_PER_LITERAL * problem.clauses.literals.size
    while True:
        yield allowance, 1 + allowance // price
        allowance *= 2


def _dual(diagram: Diagram) -> Diagram:
    """The minimal transversals, made in a store that goes with all its garbage."""
    algebra = Algebra()
    return algebra.diagram(algebra.dual.over(algebra.load(diagram)))
