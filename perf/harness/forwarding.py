"""A user's structure that only hands each call to a `ClauseList`."""

from trisat import ClauseList, ClauseSet


class Forwarding(ClauseSet):
    __slots__ = ("inner",)
    # Otherwise `solve` would confirm each refutation by a second search.
    TRUSTED = True

    def __init__(self, inner):
        self.inner = inner

    @classmethod
    def from_clauses(cls, clauses):
        return cls(ClauseList.from_clauses(clauses))

    def clauses(self):
        return self.inner.clauses()

    def to_cnf(self):
        return self.inner.to_cnf()

    @property
    def is_empty(self):
        return self.inner.is_empty

    @property
    def has_empty_clause(self):
        return self.inner.has_empty_clause

    def first_literal(self):
        return self.inner.first_literal()

    def shortest_positive_clause(self):
        return self.inner.shortest_positive_clause()

    def reasons_for(self, trail):
        return self.inner.reasons_for(trail)

    def merge(self, other):
        return Forwarding(self.inner.merge(other.inner))

    def assume(self, literals):
        return Forwarding(self.inner.assume(literals))

    def propagate(self):
        units, rest = self.inner.propagate()
        return units, Forwarding(rest)

    def eliminate(self, variable):
        return Forwarding(self.inner.eliminate(variable))

    def minimize(self):
        return Forwarding(self.inner.minimize())
