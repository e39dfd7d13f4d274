"""Which variable to eliminate next. A choice lists the variables that occur, the best first."""

from collections.abc import Callable

from trisat._core.clause_set import ClauseSet

Choice = Callable[[ClauseSet], list[int]]


def min_growth(clauses: ClauseSet) -> list[int]:
    """With m clauses on one side and n on the other, at most m·n take the place of m + n."""
    return _by_cost(clauses, lambda m, n: m * n - m - n)


def least_common(clauses: ClauseSet) -> list[int]:
    return _by_cost(clauses, lambda m, n: m + n)


def first(clauses: ClauseSet) -> list[int]:
    return clauses.variables()


def in_batches(batches: list[list[int]]) -> Choice:
    """The choice of what is left of the first batch. The batches have every variable."""

    def choose(clauses: ClauseSet) -> list[int]:
        left = set(clauses.variables())
        batch = next((batch for batch in batches if not left.isdisjoint(batch)), [])
        return [v for v in batch if v in left]

    return choose


def _by_cost(clauses: ClauseSet, cost: Callable[[float, float], float]) -> list[int]:
    count = clauses.occurrence_counts()
    variables = sorted({abs(literal) for literal in count})
    return sorted(variables, key=lambda v: cost(count.get(v, 0), count.get(-v, 0)))


CHOICES: dict[str, Choice] = {
    "min-growth": min_growth,
    "least-common": least_common,
    "first": first,
}
