"""The trail: which literals are true, in which order, at which level, and why."""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i32, i64

from trisat._core.arrays import IntVector, byte_zeros, zeros
from trisat._core.literals import decode

UNASSIGNED: Final = 0
TRUE: Final = 1
FALSE: Final = 2
# The reason of a decision, and of anything else that is never explained.
NO_CLAUSE: Final = 0
# The reason of a literal that is explained only if someone asks.
UNEXPLAINED: Final = -1


class Explainer:
    def explain(self, literal: i64) -> i64:
        """The reason of a true literal that is UNEXPLAINED."""
        raise NotImplementedError


@final
class Assignment:
    """Literals are codes. Level k begins with the k-th decision.

    A structure may keep *marks* of its own here, as variables above `variable_count`. They are
    implied and undone like the others, but are never decided and never reach a learnt clause.
    """

    def __init__(self, variable_count: i64, marks: i64 = 0) -> None:
        slots = variable_count + marks + 1
        self.variable_count: Final = variable_count
        self.slots: Final = slots
        self.values: Final = byte_zeros(2 * slots)
        self.levels: Final = zeros(slots)
        self.reasons: Final = zeros(slots)
        self.places: Final = zeros(slots)
        self.trail: Final = zeros(slots)
        self.size: i64 = 0
        self.level: i64 = 0
        self.explainer = Explainer()
        self._starts: Final = zeros(slots)

    def is_true(self, literal: i64) -> bool:
        return self.values[literal] == TRUE

    def is_false(self, literal: i64) -> bool:
        return self.values[literal] == FALSE

    def is_open(self, literal: i64) -> bool:
        return self.values[literal] == UNASSIGNED

    def is_mark(self, literal: i64) -> bool:
        return literal >> 1 > self.variable_count

    def level_of(self, literal: i64) -> i64:
        return i64(self.levels[literal >> 1])

    def place_of(self, literal: i64) -> i64:
        """Where it stands on the trail."""
        return i64(self.places[literal >> 1])

    def reason_for(self, literal: i64) -> i64:
        reason = i64(self.reasons[literal >> 1])
        if reason == UNEXPLAINED:
            reason = self.explainer.explain(literal if self.is_true(literal) else literal ^ 1)
            self.reasons[literal >> 1] = i32(reason)
        return reason

    def at(self, position: i64) -> i64:
        return i64(self.trail[position])

    def end_of(self, level: i64) -> i64:
        """The length that the trail would have after going back to `level`."""
        return i64(self._starts[level]) if level < self.level else self.size

    def decision_at(self, level: i64) -> i64:
        return self.at(self.end_of(level - 1))

    def decide(self, literal: i64) -> None:
        self.new_level()
        self.assign(literal, NO_CLAUSE)

    def new_level(self) -> None:
        self._starts[self.level] = i32(self.size)
        self.level += 1

    def assign(self, literal: i64, reason: i64) -> None:
        self.values[literal] = TRUE
        self.values[literal ^ 1] = FALSE
        self.levels[literal >> 1] = i32(self.level)
        self.reasons[literal >> 1] = i32(reason)
        self.places[literal >> 1] = i32(self.size)
        self.trail[self.size] = i32(literal)
        self.size += 1

    def undo(self, level: i64) -> None:
        """Unassign all above `level`. Searches call `Propagator.backtrack`, which calls this."""
        values, trail = self.values, self.trail
        end = self.end_of(level)
        for position in range(end, self.size):
            literal = i64(trail[position])
            values[literal] = values[literal ^ 1] = UNASSIGNED
        self.size = end
        self.level = level

    def literals(self, start: i64 = 0) -> list[int]:
        """The trail from `start` on, signed and without marks."""
        return [decode(self.at(i)) for i in range(start, self.size) if not self.is_mark(self.at(i))]

    def negated_decisions(self, last_level: i64) -> IntVector:
        clause = IntVector(last_level + 1)
        for level in range(1, last_level + 1):
            if self.end_of(level - 1) < self.end_of(level):
                clause.push(self.decision_at(level) ^ 1)
        return clause

    def check(self) -> None:
        """Assert that the values and levels are those of the trail. For tests."""
        for level in range(self.level + 1):
            for position in range(self.end_of(level - 1) if level > 0 else 0, self.end_of(level)):
                literal = self.at(position)
                assert self.is_true(literal), "a value is lost"
                assert self.is_false(literal ^ 1), "a negation is not false"
                assert self.level_of(literal) == level, "a literal has the wrong level"
        assigned = sum([not self.is_open(literal) for literal in range(len(self.values))])
        assert assigned == 2 * self.size, "a variable has a value but is not on the trail"
