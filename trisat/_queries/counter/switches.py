"""Dropping, one by one, the members of a set that the others make redundant."""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i32, i64

from trisat._core.literals import encode
from trisat._engine.monitor import Pause
from trisat._queries.witness import Witness


@final
class Switches:
    """Each member is a number, and has two variables: one that asserts it and one that denies it.

    They are the member plus `to_assert` and plus `to_deny`. They occur only negated, so a search
    may leave them out, and needs only the `searched` variables.
    """

    def __init__(
        self, witness: Witness, searched: list[int], to_assert: i64, to_deny: i64, conflicts: i64
    ) -> None:
        self._witness: Final = witness
        self._searched: Final = vec[i32]([i32(v) for v in searched])
        self._to_assert: Final = to_assert
        self._to_deny: Final = to_deny
        self._conflicts: Final = conflicts

    def push(self, members: list[int]) -> None:
        for member in members:
            self._witness.push(encode(member + self._to_assert))

    def pop(self, members: list[int]) -> None:
        for _ in members:
            self._witness.pop()

    def follows(self, member: i64) -> bool:
        """Whether those that are pushed imply `member`, as far as a short search can tell."""
        witness = self._witness
        with Pause(witness.monitor, conflicts=self._conflicts):
            has_model = witness.try_push(encode(member + self._to_deny), self._searched)
        if has_model:
            witness.pop()
        return has_model is not None and not has_model

    def redundant(self, members: list[int], visit_limit: i64) -> list[int]:
        """Those that follow from the rest, tried in order. By halves, it takes n log n pushes."""
        if self._witness.monitor.budget.visits > visit_limit:
            return []
        if len(members) <= 1:
            return [member for member in members if self.follows(member)]
        first, second = members[: len(members) >> 1], members[len(members) >> 1 :]
        self.push(second)
        dropped = self.redundant(first, visit_limit)
        self.pop(second)
        kept = sorted(set(first).difference(dropped))
        self.push(kept)
        dropped += self.redundant(second, visit_limit)
        self.pop(kept)
        return dropped
