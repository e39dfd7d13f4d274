"""Propagators and heuristics from outside the package: sound ones, and faulty ones."""

from collections import defaultdict

from trisat import Propagator


class Occurrences(Propagator):
    def __init__(self, clauses, variable_count):
        self.false, self.holding = set(), defaultdict(list)
        for clause in clauses:
            self.index(clause)

    def index(self, clause):
        for literal in clause:
            self.holding[literal].append(clause)

    def add_clause(self, clause):
        self.index(clause)

    def assign(self, literal):
        self.false.add(-literal)
        return [c for c in self.holding[-literal] if len(set(c) - self.false) <= 1]

    def unassign(self, literal):
        self.false.remove(-literal)


class TwoWatches(Propagator):
    """It relies on all that the interface promises, and asserts it."""

    def __init__(self, clauses, variable_count):
        self.trail, self.true = [], set()
        self.watches = [[] for _ in range(2 * variable_count + 1)]
        for clause in clauses:
            assert list(map(abs, clause)) == sorted(set(map(abs, clause)))
            assert abs(clause[-1]) <= variable_count
            self.add_clause(clause)

    def add_clause(self, clause):
        assert self.true.isdisjoint([clause[0], -clause[0]])
        clause = list(clause)
        self.watches[clause[0]].append(clause)
        self.watches[clause[1]].append(clause)

    def assign(self, literal):
        assert self.true.isdisjoint([literal, -literal])
        self.trail.append(literal)
        self.true.add(literal)
        watching, self.watches[-literal] = self.watches[-literal], []
        for c in watching:
            if c[0] == -literal:
                c[0], c[1] = c[1], c[0]
            if c[0] not in self.true:
                i = next((i for i in range(2, len(c)) if -c[i] not in self.true), 1)
                c[1], c[i] = c[i], c[1]
                if i == 1:
                    yield c
            self.watches[c[1]].append(c)

    def unassign(self, literal):
        assert self.trail.pop() == literal
        self.true.remove(literal)


class Eager(Occurrences):
    """Takes a clause with two open literals for a unit."""

    def assign(self, literal):
        super().assign(literal)
        return [c for c in self.holding[-literal] if len(set(c) - self.false) <= 2]


class Inventive(Occurrences):
    """Reports its units without one of their false literals."""

    def assign(self, literal):
        return [[x for x in c if x != -literal] for c in super().assign(literal)]


class Alarmist(Occurrences):
    """Reports a conflict that no clause has."""

    def assign(self, literal):
        super().assign(literal)
        return [list(self.false)] if len(self.false) > 1 else []


class Shallow(Occurrences):
    """Misses the units of all but binary clauses."""

    def assign(self, literal):
        return [c for c in super().assign(literal) if len(c) == 2]


class Calm(Occurrences):
    """Reports one clause for each variable, and so never the one that clashes."""

    implied = frozenset()

    def assign(self, literal):
        for clause in super().assign(literal):
            for x in set(clause) - self.false:
                if abs(x) not in self.implied:
                    self.implied |= {abs(x)}
                    yield clause

    def unassign(self, literal):
        super().unassign(literal)
        self.implied = frozenset()


class Unteachable(Occurrences):
    def add_clause(self, clause):
        pass


class Stubborn(Occurrences):
    def unassign(self, literal):
        pass


def last_variable(residual):
    return -residual.variables()[-1]


def seven(residual):
    return 7


def sevenfold(residual):
    """For formulas whose variables are all multiples of seven."""
    assert all(v % 7 == 0 for v in residual.variables())
    return last_variable(residual)
