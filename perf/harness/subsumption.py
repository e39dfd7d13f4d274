"""Counting propagation with and without unit subsumption, as in LDPP and LDPP′.

None of trisat's propagators subsumes, so this pair exists for that one experiment. Both run
interpreted and differ in nothing else: compare them with each other only.
"""

from collections import defaultdict

from trisat.compare._replay import new_tape
from trisat.compare._tape import CONFLICT


class Counting:
    """For each clause, the number of its literals that are not known to be false."""

    def __init__(self, clauses):
        self.clauses = clauses
        self.remaining = [len(clause) for clause in clauses]
        self.holding = defaultdict(list)
        for number, clause in enumerate(clauses):
            for literal in clause:
                self.holding[literal].append(number)
        self.true, self.trail, self.head = set(), [], 0
        self.visits = self.propagations = self.occurrences = 0

    def propagate(self, literals):
        """Make `literals` true, and all that they force. False at a conflict."""
        consistent = all(self.satisfy([literal]) for literal in literals)
        while consistent and self.head < len(self.trail):
            literal = self.trail[self.head]
            self.head += 1
            self.propagations += 1
            self.occurrences += len(self.holding[literal]) + len(self.holding[-literal])
            short = self.apply(literal)
            consistent = all(self.satisfy(self.clauses[number]) for number in short)
        return consistent

    def satisfy(self, clause):
        for literal in clause:
            if -literal not in self.true:
                if literal not in self.true:
                    self.true.add(literal)
                    self.trail.append(literal)
                return True
        return False

    def backtrack(self, size):
        for literal in reversed(self.trail[size : self.head]):
            self.undo(literal)
        self.true.difference_update(self.trail[size:])
        del self.trail[size:]
        self.head = size

    def apply(self, literal):
        """Gives the clauses that are left with one literal or none."""
        remaining, short = self.remaining, []
        self.visits += len(self.holding[-literal])
        for number in self.holding[-literal]:
            remaining[number] -= 1
            if remaining[number] <= 1:
                short.append(number)
        return short

    def undo(self, literal):
        remaining = self.remaining
        self.visits += len(self.holding[-literal])
        for number in self.holding[-literal]:
            remaining[number] += 1


class Subsuming(Counting):
    """A true literal also retires the clauses that hold it, which are then passed over."""

    def __init__(self, clauses):
        super().__init__(clauses)
        self.retired_by = [0] * len(clauses)

    def apply(self, literal):
        remaining, retired_by, short = self.remaining, self.retired_by, []
        self.visits += len(self.holding[literal]) + len(self.holding[-literal])
        for number in self.holding[literal]:
            if not retired_by[number]:
                retired_by[number] = literal
        for number in self.holding[-literal]:
            if not retired_by[number]:
                remaining[number] -= 1
                if remaining[number] <= 1:
                    short.append(number)
        return short

    def undo(self, literal):
        remaining, retired_by = self.remaining, self.retired_by
        self.visits += len(self.holding[literal]) + len(self.holding[-literal])
        for number in self.holding[-literal]:
            if not retired_by[number]:
                remaining[number] += 1
        for number in self.holding[literal]:
            if retired_by[number] == literal:
                retired_by[number] = 0


def replay(kind, instance, most):
    """The setup of a `Call` that puts `kind` through the recorded search for all models."""
    steps = new_tape(instance, None, True, most).steps()
    clauses = [sorted(set(c)) for c in instance.cnf if set(c).isdisjoint(-x for x in c)]
    units = [clause[0] for clause in clauses if len(clause) == 1]
    counting = kind(clauses)

    def work():
        starts = []
        for level, literal, _, ending in steps:
            if level > len(starts):
                starts.append(len(counting.trail))
            elif literal:
                counting.backtrack(starts[level])
                del starts[level:]
            if counting.propagate(literal or units) == (ending == CONFLICT):
                raise AssertionError("the replay differs from the recording")
        return {name: getattr(counting, name) for name in ("visits", "propagations", "occurrences")}

    return work
