"""Strategies: ways to order the trie, and the eliminations, from the shape of a formula.

None looks at signs, and numbers only break ties, so a shuffled formula gets as good an order.
"""
# Compiled by mypyc.

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from heapq import heapify, heappop, heappush
from typing import Final, NamedTuple, final

from trisat._core.budget import current_budget
from trisat._drivers.symbolic.hypergraph import Hypergraph


class Orders(NamedTuple):
    """Each has every variable once: from the top of the trie down, and as they are eliminated."""

    trie: list[int]
    elimination: list[int]
    # Whether the easy variables come first, so that a good start says little about the end.
    is_greedy: bool = False


# It gives no orders for a formula that lacks the shape it is for.
Strategy = Callable[[Hypergraph], list[Orders]]


def min_degree(graph: Hypergraph) -> list[Orders]:
    """Take the variable with the fewest neighbours. For trees of constraints, and for parities.

    The trie has the same order, so each bucket is on top when its turn comes.
    """
    budget = current_budget()
    cliques = _Cliques(graph)
    queue = [(cliques.degree(variable), variable) for variable in graph.variables()]
    heapify(queue)
    order: dict[int, None] = {}
    while queue:
        degree, variable = heappop(queue)
        budget.visit(4 + len(cliques.holding[variable]) // 4)
        if variable in order:
            continue
        # Degrees mostly grow, so an entry is brought up to date only when it reaches the front.
        if cliques.degree(variable) > degree:
            heappush(queue, (cliques.degree(variable), variable))
            continue
        order[variable] = None
        for enclosed in cliques.eliminate(variable):
            heappush(queue, (0, enclosed))
    return [Orders(list(order), list(order), is_greedy=True)]


@final
class _Cliques:
    """The scopes as elimination changes them: those that hold a variable become one."""

    def __init__(self, graph: Hypergraph) -> None:
        self.members: Final = [set(scope) for scope in graph.scopes]
        self.holding: Final = [set(indices) for indices in graph.holding]

    def degree(self, variable: int) -> int:
        """A bound on its neighbours; but 0 within a single clique, where it joins nothing new."""
        if len(self.holding[variable]) == 1:
            return 0
        return sum(len(self.members[index]) - 1 for index in self.holding[variable])

    def eliminate(self, variable: int) -> list[int]:
        """Pour the cliques of `variable` into the largest. Give those left in that one alone."""
        budget = current_budget()
        indices = sorted(self.holding[variable], key=lambda i: (len(self.members[i]), i))
        for index in indices:
            self.members[index].remove(variable)
        enclosed = []
        for index in indices[:-1]:
            budget.visit(1 + len(self.members[index]))
            self.members[indices[-1]] |= self.members[index]
            for other in self.members[index]:
                self.holding[other].remove(index)
                self.holding[other].add(indices[-1])
                if len(self.holding[other]) == 1:
                    enclosed.append(other)
            self.members[index].clear()
        return enclosed


def sweep(graph: Hypergraph) -> list[Orders]:
    """Move a front through the formula, from one end to the other. For boards and strips.

    Variables follow each other along the front, where a count of them needs only few nodes.
    """
    order: list[int] = []
    for component in graph.components():
        order += _sweep_from(graph, list(graph.distances(component[-1]))[-1])
    return [Orders(order, order)]


def _sweep_from(graph: Hypergraph, end: int) -> list[int]:
    depth = graph.distances(end)
    widest = Counter(depth.values()).most_common(1)[0][0]
    front = [variable for variable in depth if depth[variable] == widest]
    from_left = _from_farthest(graph, front, graph.distances(front[0]))
    from_right = _from_farthest(graph, front, from_left)
    return sorted(depth, key=lambda v: (depth[v], from_left[v] - from_right[v]))


def _from_farthest(graph: Hypergraph, front: list[int], distance: dict[int, int]) -> dict[int, int]:
    return graph.distances(max(front, key=lambda variable: distance[variable]))


def crossing(graph: Hypergraph) -> list[Orders]:
    """Read the variables as a table, with the trie along one axis and elimination the other.

    The rows are disjoint clauses, the longest first. The columns are what the clauses that cross
    rows connect. When one row is gone, what is known of the others is a count over the columns,
    which the trie holds in few nodes. For assignments, such as pigeons to holes.
    """
    row = _rows(graph)
    across = [scope for scope in graph.scopes if len({row[variable] for variable in scope}) > 1]
    columns = Hypergraph(across, graph.variable_count).components()
    if any(len(column) > graph.variable_count >> 1 for column in columns):
        return []
    by_columns = [v for column in columns for v in sorted(column, key=lambda v: row[v])]
    by_rows = sorted(by_columns, key=lambda v: row[v])
    return [Orders(by_columns, by_rows), Orders(by_rows, by_columns)]


def _rows(graph: Hypergraph) -> list[int]:
    """The row of each variable. Short rows, often of auxiliary variables, get the low numbers."""
    budget = current_budget()
    row = [0] * (graph.variable_count + 1)
    alone = [(variable,) for variable in graph.variables()]
    for index, scope in enumerate([*sorted(graph.scopes, key=len, reverse=True), *alone]):
        budget.visit(2)
        if not any(row[variable] for variable in scope):
            for variable in scope:
                row[variable] = -1 - index
    return row


STRATEGIES: Final[tuple[Strategy, ...]] = (crossing, min_degree, sweep)
