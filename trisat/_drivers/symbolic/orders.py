"""Strategies: ways to order the trie, and the eliminations, from the shape of a formula.

None looks at signs, and numbers only break ties, so a shuffled formula gets as good an order.
"""
# Compiled by mypyc.

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable
from heapq import heapify, heappop, heappush
from typing import Final, NamedTuple, final

from trisat._core.budget import current_budget
from trisat._drivers.symbolic.hypergraph import Hypergraph, Scope

# An elimination is cut into about this many batches.
_BATCHES: Final = 48
# A longer scope says nothing of which variables belong together.
_LONGEST_LINK: Final = 8


class Orders(NamedTuple):
    """Each has every variable once: from the top of the trie down, and as they are eliminated.

    The whole set is read, for units and pure literals, only once for each batch.
    """

    trie: list[int]
    batches: list[list[int]]
    # Whether the easy variables come first, so that a good start says little about the end.
    is_greedy: bool = False
    # Whether the variables went singly, so that it is not known if they can go together.
    is_one_by_one: bool = False

    def is_from_top(self) -> bool:
        return self.trie == [v for batch in self.batches for v in batch]


def batches_of(order: list[int], group: dict[int, int] | None = None) -> list[list[int]]:
    """Cut `order` into equal parts; or between its groups, where half such a part is full."""
    size = 2 + len(order) // _BATCHES
    batches: list[list[int]] = []
    for v in order:
        if group is None:
            is_full = not batches or len(batches[-1]) == size
        else:
            is_full = not batches or (
                group[v] != group[batches[-1][-1]] and len(batches[-1]) >= size >> 1
            )
        if is_full:
            batches.append([])
        batches[-1].append(v)
    return batches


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
    return [Orders(list(order), batches_of(list(order)), is_greedy=True)]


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


def wavefront(graph: Hypergraph) -> list[Orders]:
    """Move a front through the formula, from one end to the other. For boards and strips.

    Variables follow each other along the front, where a count of them needs only few nodes. On
    a strip, the trie moves with the front. On a board it runs along it, and a front goes at once.
    """
    order: list[int] = []
    along: list[int] = []
    front: dict[int, int] = {}
    for component in graph.components():
        depth, side = _coordinates(graph, list(graph.distances(component[-1]))[-1])
        front.update({v: len(order) + depth[v] for v in depth})
        order += sorted(depth, key=lambda v: (depth[v], side[v]))
        along += sorted(depth, key=lambda v: (side[v], depth[v]))
    widths = Counter(front.values())
    is_board = max(widths.values(), default=0) >= len(widths) >> 1
    return [
        Orders(along, batches_of(order, front)) if is_board else Orders(order, batches_of(order))
    ]


def _coordinates(graph: Hypergraph, end: int) -> tuple[dict[int, int], dict[int, int]]:
    """How far each variable is from `end`, and how far to one side."""
    depth = graph.distances(end)
    widest = Counter(depth.values()).most_common(1)[0][0]
    front = [variable for variable in depth if depth[variable] == widest]
    from_left = _from_farthest(graph, front, graph.distances(front[0]))
    from_right = _from_farthest(graph, front, from_left)
    return depth, {v: from_left[v] - from_right[v] for v in depth}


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
    return [
        Orders(by_columns, batches_of(by_rows, dict(enumerate(row)))),
        Orders(by_rows, batches_of(by_columns, _numbered(columns))),
    ]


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


def clustering(graph: Hypergraph) -> list[Orders]:
    """As `crossing`, for tables that are joined side by side, such as two assignments in a row.

    A column is a cluster of nearest neighbours. The rows are what the clauses that cross columns
    connect, by their rarest variable in each. What is in no row goes last.
    """
    links: list[Scope] = [(v, other) for v in graph.variables() for other in _nearest(graph, v)]
    column = _numbered(Hypergraph(links, graph.variable_count).components())
    across: list[Scope] = []
    for scope in graph.scopes:
        current_budget().visit(len(scope))
        rarest = {column[v]: v for v in sorted(scope, key=lambda v: -len(graph.holding[v]))}
        if len(rarest) > 1:
            across.append(tuple(rarest.values()))
    rows = Hypergraph(across, graph.variable_count).components()
    if not across or any(len(members) > graph.variable_count >> 1 for members in rows):
        return []
    row = _numbered(sorted(rows, key=lambda members: len(members) == 1))
    by_columns = sorted(graph.variables(), key=lambda v: (column[v], row[v]))
    return [Orders(by_columns, batches_of(sorted(by_columns, key=lambda v: row[v]), row))]


def _nearest(graph: Hypergraph, variable: int) -> list[int]:
    """Those that share the most with it. A short scope counts for more than a long one."""
    shared: dict[int, float] = {}
    for index in graph.holding[variable]:
        scope = graph.scopes[index]
        if 1 < len(scope) <= _LONGEST_LINK:
            current_budget().visit(len(scope) >> 1)
            for other in scope:
                shared[other] = shared.get(other, 0.0) + 1 / (len(scope) - 1)
    shared.pop(variable, None)
    most = max(shared.values(), default=0.0)
    return [other for other in shared if math.isclose(shared[other], most)]


def _numbered(groups: list[list[int]]) -> dict[int, int]:
    return {v: number for number, group in enumerate(groups) for v in group}


STRATEGIES: Final[tuple[Strategy, ...]] = (crossing, min_degree, wavefront, clustering)
