"""The search of the component counter, able to pause and to turn its top splits into a path."""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i32, i64

from trisat._core.literals import decode, encode
from trisat._core.packed import PackedClauses
from trisat._parallel.engines.guided_oracle import GuidedOracle
from trisat._parallel.paths import Path
from trisat._queries.counter.cache import Cache
from trisat._queries.counter.components import Component, Splitter
from trisat._queries.counter.priorities import priorities

_CONFLICTS_PER_ATTEMPT: Final = 200
# Whoever takes a branch of a component counts its siblings again. So a branch is offered only once
# the component has cost this many times as much as they did.
_WORTH_SHARING: Final = 2


@final
class _Frame:
    """A component split on `literal`. Its count is `total`, plus `product` times the counts of
    `parts`, plus the count under `untried` unless that is 0."""

    def __init__(self, component: Component, literal: i64, visits: i64) -> None:
        self.component: Final = component
        self.literal = literal
        self.untried = literal ^ 1
        self.parts: Final[list[Component]] = []
        self.total = 0
        self.product = 0
        # False between the two sides, when the oracle assumes neither.
        self.is_assumed = True
        self.began: Final = visits
        self.side_began = visits


@final
class GuidedCounter:
    """Counts the models of a tip, at which `guide` stands. The cache serves for every tip."""

    def __init__(
        self,
        clauses: PackedClauses,
        guide: GuidedOracle,
        counted: list[int],
        cache: Cache,
        seed: int,
    ) -> None:
        oracle = guide.oracle
        ranks = priorities(clauses, oracle.assignment, seed)
        self._guide: Final = guide
        self._oracle: Final = oracle
        self._cache: Final = cache
        self._splitter: Final = Splitter(clauses, oracle, counted, ranks, cache)
        every = vec[i32]([i32(c) for c in range(clauses.count())])
        self._whole: Final = Component(guide.variables, every, b"", 0)
        occurring = {int(v) for v in guide.variables}
        self._absent: Final = [v for v in counted if v not in occurring]
        # The first stands for the tip. There are none while no count is under way.
        self._frames: Final[list[_Frame]] = []

    def is_counting(self) -> bool:
        return len(self._frames) > 0

    def begin(self) -> None:
        tip = _Frame(self._whole, 0, self._oracle.monitor.budget.visits)
        free = sum(self._oracle.assignment.is_open(encode(v)) for v in self._absent)
        tip.product = self._splitter.split(self._whole, tip.parts) << free
        self._frames.append(tip)

    def abandon(self) -> None:
        while self._frames:
            if self._frames.pop().is_assumed and self._frames:
                self._oracle.pop()

    def run(self, visits: i64) -> int:
        """The count of the tip, which is never 0; or 0 after about so many visits."""
        frames, oracle, budget = self._frames, self._oracle, self._oracle.monitor.budget
        limit = budget.visits + visits
        while budget.visits < limit:
            frame = frames[-1]
            if not frame.is_assumed:
                self._turn(frame)
            elif frame.parts:
                part = frame.parts.pop()
                frame = _Frame(part, oracle.witness.get(part.pivot), budget.visits)
                oracle.monitor.split(decode(frame.literal))
                oracle.push(frame.literal)
                frame.product = self._splitter.split(part, frame.parts)
                frames.append(frame)
            elif len(frames) == 1:
                return frames.pop().product
            else:
                oracle.pop()
                frame.total += frame.product
                frame.is_assumed = False
        return 0

    def _turn(self, frame: _Frame) -> None:
        """Go on to the other side of the last frame, or be done with it."""
        oracle = self._oracle
        if frame.untried != 0:
            oracle.conflict_limit = oracle.monitor.conflicts + _CONFLICTS_PER_ATTEMPT
            has_model = oracle.attempt(frame.untried, frame.component.variables)
            if has_model is None:
                return
            if has_model:
                frame.literal, frame.untried, frame.is_assumed = frame.untried, 0, True
                frame.side_began = oracle.monitor.budget.visits
                frame.product = self._splitter.split(frame.component, frame.parts)
                return
        self._cache.put(frame.component.key, frame.total)
        self._frames.pop()
        self._frames[-1].product *= frame.total

    def top_variable(self) -> i64:
        """The variable of the split below the tip, if it is worth putting on the path; or 0."""
        if len(self._frames) < 2 or self._frames[0].parts:
            return 0
        tip, top = self._frames[0], self._frames[1]
        spent = self._oracle.monitor.budget.visits - top.began
        is_done = not top.is_assumed and top.untried == 0
        if is_done or spent < _WORTH_SHARING * (top.began - tip.side_began):
            return 0
        return top.literal >> 1

    def extend(self, path: Path) -> int:
        """Put the split of `top_variable` on the path. Gives the count of the side that is done."""
        tip, top = self._frames.pop(0), self._frames[0]
        done = tip.product * top.total
        if not top.is_assumed:
            path.literals.append(decode(top.untried))
            self._frames.clear()
            return done
        if top.untried != 0:
            path.split(decode(top.literal))
        else:
            path.literals.append(decode(top.literal))
        self._guide.record(decode(top.literal))
        top.product *= tip.product
        return done
