"""Counting by splitting, with components and a cache.

A branch is entered only once there is a model for it, as in Lagniez and Marquis's d4. That is what
makes the cache sound beside learning: a learnt clause can cut models off a component only if
another component has none, and here every component has one.
"""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i32, i64

from trisat._core.integers import times
from trisat._core.literals import decode
from trisat._drivers.job import Job
from trisat._engine.path import Path
from trisat._queries.counter.cache import Cache
from trisat._queries.counter.components import Component, Splitter
from trisat._queries.counter.decomposition import Decomposition
from trisat._queries.counter.priorities import priorities
from trisat._queries.counter.semiring import Semiring
from trisat._queries.cubes import CubesByWitness

# Whoever takes a branch of a component counts its siblings again. So a branch is offered only once
# the component has cost this many times as much as they did.
_WORTH_SHARING: Final = 2


@final
class _Frame:
    """A component split on `literal`. Its count is `total`, plus `product` times `factors`
    times the counts of `parts`, plus the count under `untried` unless that is 0."""

    def __init__(self, component: Component, literal: i64, visits: i64) -> None:
        self.component: Final = component
        self.literal = literal
        self.untried = literal ^ 1
        self.parts: Final[list[Component]] = []
        self.total = 0
        self.product = 0
        # They join the product when the last part is begun.
        self.factors: Final[list[int]] = []
        # False between the two sides, when neither is assumed.
        self.is_assumed = True
        self.began: Final = visits
        self.side_began = visits


@final
class Counter:
    """Counts the valuations of `counted` that extend to a model. The cache serves for every path.

    Counts are values of `semiring`, and only numbers can be shared or added over several tips.
    `model` is a full model of the job, whose projected variables are those that a path may have.
    """

    def __init__(
        self,
        job: Job,
        model: list[int],
        counted: list[int],
        tree: Decomposition,
        cache: Cache,
        semiring: Semiring,
    ) -> None:
        clauses, guide = job.conditioned(), CubesByWitness(job, model)
        witness = guide.witness
        every_clause = vec[i32]([i32(c) for c in range(clauses.count())])
        variables = sorted({int(v) for v in witness.variables}.union(counted))
        self._guide: Final = guide
        self._witness: Final = witness
        self._cache: Final = cache
        self._splitter: Final = Splitter(
            clauses, witness, counted, priorities(tree), cache, semiring
        )
        self._semiring: Final = semiring
        self._whole: Final = Component(vec[i32]([i32(v) for v in variables]), every_clause, b"", 0)
        self._projected: Final = set(job.problem.projected)
        # The first stands for the tip of the path. There are none while no count is under way.
        self._frames: Final[list[_Frame]] = []

    def count(self, path: Path) -> int:
        """The count of the tips that it closes, until the path is closed or there is a pause."""
        guide, total = self._guide, 0
        if path.literals != guide.assumed.to_list():
            self._abandon()
        guide.turn_to(path)
        while guide.reach_tip(path):
            if not self._frames:
                self._begin()
            if not self._finish():
                break
            total += self._frames.pop().product
            path.close(path.depth())
            guide.resume(path)
        return total

    def _begin(self) -> None:
        tip = _Frame(self._whole, 0, self._witness.monitor.budget.visits)
        tip.product = self._splitter.split(self._whole, tip.parts)
        self._frames.append(tip)

    def _finish(self) -> bool:
        """Count on until only the frame of the tip is left. False at a pause."""
        frames, witness, monitor = self._frames, self._witness, self._witness.monitor
        while True:
            frame = frames[-1]
            if frame.is_assumed and frame.parts:
                part = frame.parts.pop()
                if frame.factors and not frame.parts:
                    frame.product = self._semiring.product([frame.product, *frame.factors])
                    frame.factors.clear()
                # The side of the model comes first, because it is known to have one.
                frame = _Frame(part, witness.model.get(part.pivot), monitor.budget.visits)
                monitor.split(decode(frame.literal))
                witness.push(frame.literal)
                frame.product = self._splitter.split(part, frame.parts)
                frames.append(frame)
            elif len(frames) == 1:
                return True
            else:
                self._next_branch(frame)
            if monitor.must_pause():
                return False

    def _next_branch(self, frame: _Frame) -> None:
        """Go on to the other side of the last frame, or be done with it."""
        if frame.is_assumed:
            self._witness.pop()
            frame.total = self._semiring.plus(frame.total, frame.product, frame.literal >> 1)
            frame.is_assumed = False
        if frame.untried != 0:
            has_model = self._witness.try_push(frame.untried, frame.component.variables)
            if has_model is None:
                return
            if has_model:
                frame.literal, frame.untried, frame.is_assumed = frame.untried, 0, True
                frame.side_began = self._witness.monitor.budget.visits
                frame.product = self._splitter.split(frame.component, frame.parts)
                return
        self._cache.put(frame.component.key, frame.total)
        self._frames.pop()
        parent = self._frames[-1]
        if parent.parts:
            parent.factors.append(frame.total)
        else:
            parent.product = self._semiring.times(parent.product, frame.total)

    def _abandon(self) -> None:
        while self._frames:
            if self._frames.pop().is_assumed and self._frames:
                self._witness.pop()

    def share(self, path: Path, is_stuck: bool, others_are_idle: bool) -> int:
        """After a pause, give the path a branch if possible. Gives the count taken off it."""
        done, branches = 0, len(path.branches)
        if not self._frames and is_stuck:
            self._guide.split(path)
        elif self._frames and (is_stuck or others_are_idle):
            while len(path.branches) == branches and self._top_variable() in self._projected:
                done += self._extend(path)
            # To split on any other variable gives up the count that is under way.
            if others_are_idle and not path.branches and self._top_variable() != 0:
                self._guide.split(path)
        return done

    def _top_variable(self) -> i64:
        """The variable of the split below the tip, if it is worth putting on the path; or 0."""
        if len(self._frames) < 2 or self._frames[0].parts:
            return 0
        tip, top = self._frames[0], self._frames[1]
        spent = self._witness.monitor.budget.visits - top.began
        return top.literal >> 1 if spent >= _WORTH_SHARING * (top.began - tip.side_began) else 0

    def _extend(self, path: Path) -> int:
        """Put the top split on the path. Gives the count of the side that is done."""
        tip, top = self._frames.pop(0), self._frames[0]
        done = times(tip.product, top.total)
        if not top.is_assumed:
            path.literals.append(decode(top.untried))
            self._frames.clear()
            return done
        if top.untried != 0:
            path.split(decode(top.literal))
        else:
            path.literals.append(decode(top.literal))
        self._guide.assumed.push(decode(top.literal))
        top.product = times(top.product, tip.product)
        return done
