"""The inner loops of DIMACS: from digits and blanks to packed clauses, and back."""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from trisat._core.arrays import IntVector
from trisat._core.budget import current_budget
from trisat._core.literals import MAX_VARIABLE
from trisat._core.packed import PackedClauses

_TAB: Final = 9
_NEWLINE: Final = 10
_SPACE: Final = 32
_PLUS: Final = 43
_MINUS: Final = 45
_ZERO: Final = 48
_NINE: Final = 57


@final
class Scanner:
    """Reads clauses as their zeros end them, and notes where the ends of lines disagree."""

    def __init__(self) -> None:
        self.clauses: Final = PackedClauses()
        # The positions, among the literals, of the line ends that fall inside a clause.
        self.breaks: Final = IntVector()
        self.line: i64 = 1
        self.line_has_numbers = False
        # The line on which the latest clause began.
        self.clause_line: i64 = 1
        self.max_variable: i64 = 0
        self.max_variable_line: i64 = 0

    def scan(self, data: bytes, position: i64) -> i64:
        """Read on from `position`, and give the place of the first word that is not a literal.

        A word that touches the end of `data` may be cut short, so it too is left unread.
        """
        budget = current_budget()
        end: i64 = len(data)
        while position < end:
            budget.tick(1)
            byte = i64(data[position])
            if byte == _NEWLINE:
                self._end_line()
            elif byte != _SPACE and byte != _TAB:
                after = self._number(data, position, end)
                if after == position:
                    break
                position = after
                continue
            position += 1
        return position

    def _number(self, data: bytes, start: i64, end: i64) -> i64:
        """Take the literal or 0 at `start` and give its end, or else give `start`."""
        sign = i64(data[start])
        first = start + 1 if sign == _MINUS or sign == _PLUS else start
        variable: i64 = 0
        for position in range(first, end):
            byte = i64(data[position])
            if _ZERO <= byte <= _NINE and variable <= MAX_VARIABLE:
                variable = 10 * variable + byte - _ZERO
                continue
            if byte != _SPACE and byte != _NEWLINE and byte != _TAB:
                break
            # A -0 is the mark of a program that numbers its variables from 0.
            if position == first or variable > MAX_VARIABLE or (variable == 0 and sign == _MINUS):
                break
            self.line_has_numbers = True
            if variable == 0:
                self.close()
            else:
                self._push(variable, sign == _MINUS)
            return position
        return start

    def _push(self, variable: i64, negated: bool) -> None:
        if not self.is_open():
            self.clause_line = self.line
        if variable > self.max_variable:
            self.max_variable = variable
            self.max_variable_line = self.line
        self.clauses.push(-variable if negated else variable)

    def _end_line(self) -> None:
        if self.line_has_numbers and self.is_open():
            self.breaks.push(self.clauses.literals.size)
        self.line_has_numbers = False
        self.line += 1

    def is_open(self) -> bool:
        """Whether some literals still wait for their 0."""
        return self.clauses.literals.size > self.clauses.bounds.last()

    def close(self) -> None:
        if self.breaks.size > 0 and self.breaks.last() == self.clauses.literals.size:
            self.breaks.pop()
        self.clauses.close()

    def restart(self) -> None:
        """Forget every number so far."""
        self.clauses.clear()
        self.breaks.size = 0
        self.max_variable = 0

    def by_lines(self) -> PackedClauses:
        """The other reading, in which the end of a line also ends a clause."""
        budget = current_budget()
        clauses = self.clauses
        result = PackedClauses(clauses.count() + self.breaks.size, clauses.literals.size)
        passed: i64 = 0
        for clause in range(clauses.count()):
            for position in range(clauses.start(clause), clauses.end(clause)):
                budget.tick(1)
                if passed < self.breaks.size and self.breaks.get(passed) == position:
                    result.close()
                    passed += 1
                result.push(clauses.literal(position))
            result.close()
        return result


def drop_stray_zeros(clauses: PackedClauses, declared: i64) -> i64:
    """Remove the empty clauses that come after the `declared` ones, and say how many."""
    count = clauses.count()
    kept = min(declared, count)
    for clause in range(kept, count):
        end = clauses.end(clause)
        if end > clauses.start(kept):
            kept += 1
            clauses.bounds.set(kept, end)
    clauses.bounds.size = kept + 1
    return count - kept


def clause_lines(clauses: PackedClauses, first: i64, last: i64) -> str:
    """The clauses from `first` up to `last`, as the scanner likes them best."""
    budget = current_budget()
    words: list[str] = []
    for clause in range(first, last):
        for position in range(clauses.start(clause), clauses.end(clause)):
            budget.tick(4)
            words.append(str(clauses.literal(position)))
            words.append(" ")
        words.append("0\n")
    return "".join(words)
