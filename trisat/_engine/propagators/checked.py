"""A user's propagator behind the engine's interface, with each of its claims checked."""
# Compiled by mypyc.

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, Final, final

from mypy_extensions import i64

from trisat._core.errors import PluginError
from trisat._core.literals import decode, describe
from trisat._core.packed import PackedClauses
from trisat._core.plugins import blamed
from trisat._engine.arena import FIRST_CLAUSE
from trisat._engine.assignment import NO_CLAUSE, Assignment
from trisat._engine.monitor import Monitor
from trisat._engine.propagators.watched import Watches


@final
class Checked(Watches):
    """The user's propagator goes first. The watches follow it, and must find nothing left to do.

    A clause that it reports is looked up in the arena, so only true clauses become reasons.
    """

    def __init__(
        self, kind: Any, name: str, clauses: PackedClauses, variable_count: i64, monitor: Monitor
    ) -> None:
        super().__init__(clauses, Assignment(variable_count), monitor)
        self._kind: Final = kind
        self._title: Final = f"the propagator {name}"
        # The user's propagator knows the trail up to `_told`, and the arena up to `_given`.
        self._told: i64 = 0
        self._given: i64 = FIRST_CLAUSE
        self._places: Final[dict[frozenset[int], int]] = {}
        self._own: Any = self._new_own()

    def stored(self) -> i64:
        size = self._call("stored_size", ())
        if size is None:
            return super().stored()
        if not isinstance(size, int) or not 0 <= size < 1 << 62:
            raise PluginError(f"{self._title} gave {describe(size)} as its stored_size()")
        return size

    def _propagate(self) -> i64:
        assignment, monitor = self.assignment, self.monitor
        for clause in self._new_clauses():
            self._call("add_clause", (clause,))
        while self._told < assignment.size:
            monitor.propagations += 1
            for reported in self._tell_next():
                place = self._place_of(reported)
                if not self._satisfy(place):
                    return place
        self._check_nothing_missed()
        return NO_CLAUSE

    def backtrack(self, level: i64) -> None:
        while self._told > self.assignment.end_of(level):
            self._told -= 1
            self._call("unassign", (decode(self.assignment.at(self._told)),))
        super().backtrack(level)

    def collect(self) -> None:
        super().collect()
        self._own = self._new_own()
        while self._told < self.assignment.size:
            self._tell_next()

    def collect_learnt(self) -> None:
        self.collect()

    def _new_own(self) -> Any:
        self._told, self._given = 0, FIRST_CLAUSE
        self._places.clear()
        clauses = [tuple(sorted(clause, key=abs)) for clause in self._new_clauses()]
        try:
            return self._kind(clauses, self.assignment.variable_count)
        except BaseException as error:
            raise blamed(self._title, "__init__(clauses, variable_count)", error)  # noqa: B904

    def _new_clauses(self) -> list[tuple[int, ...]]:
        clauses = []
        while self._given < self.arena.size:
            self.monitor.budget.tick(8 * self.arena.length(self._given))
            clause = self._signed(self._given)
            clauses.append(clause)
            self._places[frozenset(clause)] = self._given
            self._given = self.arena.after(self._given)
        return clauses

    def _tell_next(self) -> list[Any]:
        """All that it reports, since a generator that is left halfway may leave its work undone."""
        literal = decode(self.assignment.at(self._told))
        self._told += 1
        reported = []
        try:
            found = self._own.assign(literal)
            if isinstance(found, list) or isinstance(found, Iterable):  # noqa: SIM101
                for clause in found:
                    self.monitor.budget.tick(8)
                    reported.append(clause)
                self.monitor.budget.tick(64)
                return reported
        except BaseException as error:
            raise blamed(self._title, f"assign({literal})", error)  # noqa: B904
        raise self._false_claim(found, "which is not a list of clauses")

    def _place_of(self, reported: Any) -> i64:
        try:
            return self._places[frozenset(reported)]
        except Exception:
            raise self._false_claim(reported, "which is not one of its clauses") from None

    def _satisfy(self, clause: i64) -> bool:
        """Make true the one literal that is not false. False if there is none."""
        last: i64 = 0
        for i in range(self.arena.length(clause)):
            literal = self.arena.literal(clause, i)
            if not self.assignment.is_false(literal):
                if last != 0:
                    fault = f"in which neither {decode(last)} nor {decode(literal)} is false"
                    raise self._false_claim(self._shown(clause), fault)
                last = literal
        if last != 0 and self.assignment.is_open(last):
            self.assignment.assign(last, clause)
        return last != 0

    def _check_nothing_missed(self) -> None:
        assignment, propagations = self.assignment, self.monitor.propagations
        conflict = super()._propagate()
        self.monitor.propagations = propagations
        if assignment.size > self._told:
            unit = assignment.at(self._told)
            clause = self._shown(assignment.reason_for(unit))
            raise PluginError(f"{self._title} missed that {clause} implies {decode(unit)}")
        if conflict != NO_CLAUSE:
            raise PluginError(f"{self._title} missed that {self._shown(conflict)} is false")

    def _call(self, method: str, arguments: tuple[object, ...]) -> object:
        try:
            return getattr(self._own, method)(*arguments)
        except BaseException as error:
            call = f"{method}({', '.join([describe(argument) for argument in arguments])})"
            raise blamed(self._title, call, error)  # noqa: B904

    def _false_claim(self, claim: object, fault: str) -> PluginError:
        call = f"assign({decode(self.assignment.at(self._told - 1))})"
        return PluginError(f"{self._title} answered {call} with {describe(claim)}, {fault}")

    def _signed(self, clause: i64) -> tuple[int, ...]:
        arena = self.arena
        return tuple([decode(arena.literal(clause, i)) for i in range(arena.length(clause))])

    def _shown(self, clause: i64) -> tuple[int, ...]:
        return tuple(sorted(self._signed(clause), key=abs))
