"""Clauses packed in one array: the form in which they pass between readers and structures."""
# Compiled by mypyc.

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, Final, final

from mypy_extensions import i64

from trisat._core.arrays import IntVector
from trisat._core.budget import current_budget
from trisat._core.errors import InputTypeError, SizeLimitError
from trisat._core.int_map import IntMap
from trisat._core.literals import MAX_VARIABLE, check_literals, describe, encode, magnitude

MAX_LITERALS: Final = 2**31 - 1


@final
class PackedClauses:
    """Clause `i` is the signed literals from `start(i)` up to `end(i)`, exactly as given."""

    def __init__(self, clause_capacity: i64 = 8, literal_capacity: i64 = 8) -> None:
        self.literals: Final = IntVector(literal_capacity)
        self.bounds: Final = IntVector(clause_capacity + 1)
        self.bounds.push(0)

    def count(self) -> i64:
        return self.bounds.size - 1

    def start(self, clause: i64) -> i64:
        return self.bounds.get(clause)

    def end(self, clause: i64) -> i64:
        return self.bounds.get(clause + 1)

    def length(self, clause: i64) -> i64:
        return self.end(clause) - self.start(clause)

    def literal(self, position: i64) -> i64:
        return self.literals.get(position)

    def positive_count(self, clause: i64) -> i64:
        count: i64 = 0
        for position in range(self.start(clause), self.end(clause)):
            count += i64(self.literal(position) > 0)
        return count

    def is_positive(self, clause: i64) -> bool:
        for position in range(self.start(clause), self.end(clause)):
            if self.literal(position) < 0:
                return False
        return True

    def has_empty_clause(self) -> bool:
        for clause in range(self.count()):
            if self.length(clause) == 0:
                return True
        return False

    def push(self, literal: i64) -> None:
        """Add a literal to the open clause."""
        self.literals.push(literal)

    def close(self) -> None:
        """End the open clause."""
        if self.literals.size > MAX_LITERALS:
            raise SizeLimitError(f"a formula may hold at most {MAX_LITERALS} literals")
        self.bounds.push(self.literals.size)

    def discard(self) -> None:
        """Forget the open clause."""
        self.literals.size = self.bounds.last()

    def clear(self) -> None:
        self.truncate(0)

    def truncate(self, count: i64) -> None:
        """Keep only the first `count` clauses."""
        self.literals.size, self.bounds.size = self.start(count), count + 1

    def add(self, clause: list[int]) -> None:
        """Add a whole clause, unchecked."""
        for literal in clause:
            self.push(literal)
        self.close()

    def add_vector(self, clause: IntVector) -> None:
        self.literals.extend(clause)
        self.close()

    def add_from(self, other: PackedClauses, clause: i64) -> None:
        for position in range(other.start(clause), other.end(clause)):
            self.push(other.literal(position))
        self.close()

    def extend(self, other: PackedClauses) -> None:
        budget = current_budget()
        for clause in range(other.count()):
            budget.tick(1)
            self.add_from(other, clause)

    def copy(self) -> PackedClauses:
        copy = PackedClauses(self.count(), self.literals.size)
        copy.extend(self)
        return copy

    def joined(self, other: PackedClauses) -> PackedClauses:
        """A copy, with the clauses of `other` at its end."""
        both = PackedClauses(self.count() + other.count(), self.literals.size + other.literals.size)
        both.extend(self)
        both.extend(other)
        return both

    def clause(self, clause: i64) -> tuple[int, ...]:
        return tuple([self.literal(p) for p in range(self.start(clause), self.end(clause))])

    def read(self, clause: i64, literals: IntVector) -> IntVector:
        """Fill `literals` from a clause, and give it back."""
        literals.size = 0
        for position in range(self.start(clause), self.end(clause)):
            literals.push(self.literal(position))
        return literals

    def read_codes(self, clause: i64, codes: IntVector) -> IntVector:
        """Fill `codes` with the codes of a clause's literals, and give it back."""
        codes.size = 0
        for position in range(self.start(clause), self.end(clause)):
            codes.push(encode(self.literal(position)))
        return codes

    def tuples(self) -> Iterator[tuple[int, ...]]:
        budget = current_budget()
        for clause in range(self.count()):
            budget.tick(4)
            yield self.clause(clause)

    def max_variable(self) -> i64:
        largest: i64 = 0
        for position in range(self.literals.size):
            largest = max(largest, magnitude(self.literal(position)))
        return largest

    def variables(self) -> IntMap:
        """The variables that occur, each mapped to 1."""
        budget = current_budget()
        variables = IntMap()
        for position in range(self.literals.size):
            budget.tick(1)
            variables.set(magnitude(self.literal(position)), 1)
        return variables

    def renamed(self, new_name: IntMap) -> PackedClauses:
        """A copy with each variable `v` replaced by the literal `new_name.get(v)`."""
        budget = current_budget()
        result = PackedClauses(self.count(), self.literals.size)
        for clause in range(self.count()):
            budget.tick(self.length(clause) + 1)
            for position in range(self.start(clause), self.end(clause)):
                literal = self.literal(position)
                result.push(new_name.get(literal) if literal > 0 else -new_name.get(-literal))
            result.close()
        return result

    def first_unsatisfied(self, true_literals: IntMap) -> i64:
        """The index of the first clause that holds none of `true_literals`, or -1."""
        for clause in range(self.count()):
            position = self.start(clause)
            end = self.end(clause)
            while position < end and true_literals.get(self.literal(position)) == 0:
                position += 1
            if position == end:
                return clause
        return -1


def pack(clauses: Any) -> PackedClauses:
    """Check and pack a user's iterable of iterables of ints. An error names the clause."""
    is_list = isinstance(clauses, list)
    if not is_list and (isinstance(clauses, (str, bytes)) or hasattr(clauses, "__fspath__")):
        hint = "to read a file, use read_dimacs"
        raise InputTypeError(f"expected an iterable of clauses, not {describe(clauses)}; {hint}")
    try:
        iterator = iter(clauses)
    except TypeError:
        raise InputTypeError(f"expected an iterable of clauses, not {describe(clauses)}") from None
    budget = current_budget()
    packed = PackedClauses()
    for clause in iterator:
        if not push_plain(packed, clause):
            packed.discard()
            for literal in check_literals(clause, f"clause {packed.count() + 1}"):
                packed.push(literal)
        packed.close()
        budget.tick(8 + packed.length(packed.count() - 1))
    return packed


def push_plain(packed: PackedClauses, clause: object) -> bool:
    """The fast path: a list or tuple of plain ints in range. False if it is anything else."""
    if isinstance(clause, list):
        for value in clause:
            if not _push_int(packed, value):
                return False
        return True
    if isinstance(clause, tuple):
        for value in clause:
            if not _push_int(packed, value):
                return False
        return True
    return False


def _push_int(packed: PackedClauses, value: object) -> bool:
    if not isinstance(value, int) or isinstance(value, bool):
        return False
    if value == 0 or value > MAX_VARIABLE or value < -MAX_VARIABLE:
        return False
    packed.push(value)
    return True
