"""Which variables meet in which clauses: all that the orders know of a formula."""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from trisat._core.budget import current_budget
from trisat._core.literals import magnitude
from trisat._core.packed import PackedClauses

Scope = tuple[int, ...]


def scopes_of(clauses: PackedClauses) -> list[Scope]:
    """The variables of each sorted clause, without repeats: a parity constraint is one scope."""
    budget = current_budget()
    scopes: dict[Scope, None] = {}
    for clause in range(clauses.count()):
        budget.visit(1)
        start, end = clauses.start(clause), clauses.end(clause)
        scopes[tuple([magnitude(clauses.literal(p)) for p in range(start, end)])] = None
    return list(scopes)


@final
class Hypergraph:
    """The variables 1 to `variable_count`, joined by `scopes`."""

    def __init__(self, scopes: list[Scope], variable_count: int) -> None:
        budget = current_budget()
        self.scopes: Final = scopes
        self.variable_count: Final = variable_count
        # The indices of the scopes that hold each variable.
        self.holding: Final[list[list[int]]] = [[] for _ in range(variable_count + 1)]
        for index, scope in enumerate(scopes):
            budget.visit(1)
            for variable in scope:
                self.holding[variable].append(index)

    def variables(self) -> list[int]:
        return list(range(1, self.variable_count + 1))

    def distances(self, start: int) -> dict[int, int]:
        """How many scopes away each variable of the component of `start` is, the nearest first."""
        budget = current_budget()
        distance = {start: 0}
        queue = [start]
        crossed: set[int] = set()
        for variable in queue:
            budget.visit(1 + len(self.holding[variable]) // 4)
            for index in self.holding[variable]:
                if index not in crossed:
                    crossed.add(index)
                    for other in self.scopes[index]:
                        if other not in distance:
                            distance[other] = distance[variable] + 1
                            queue.append(other)
        return distance

    def components(self) -> list[list[int]]:
        """The connected components, each from its lowest variable outwards."""
        components: list[list[int]] = []
        seen: set[int] = set()
        for variable in self.variables():
            if variable not in seen:
                components.append(list(self.distances(variable)))
                seen.update(components[-1])
        return components
