"""The loop of `trail`, with a guiding path in the place of its guesses."""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from trisat._core.arrays import IntVector
from trisat._core.literals import decode, encode
from trisat._drivers.heuristics.heuristic import SATISFIED, Heuristic
from trisat._parallel.paths import Path
from trisat._propagators.assignment import NO_CLAUSE
from trisat._propagators.propagator import Propagator


@final
class GuidedTrail:
    """The workers together make the decisions that `trail` makes alone."""

    def __init__(self, propagator: Propagator, heuristic: Heuristic) -> None:
        propagator.explains = False
        self._propagator: Final = propagator
        self._heuristic: Final = heuristic
        # For each literal of the path that is on the trail, the level before it.
        self._levels: Final = IntVector()

    def run(self, path: Path, splits: i64) -> list[int] | None:
        """Search to the next cube of models, and close it; or give None after so many splits."""
        propagator, assignment = self._propagator, self._propagator.assignment
        while not path.is_closed:
            if propagator.propagate() != NO_CLAUSE:
                propagator.monitor.conflict()
                self._close(path)
            elif self._levels.size < path.depth():
                literal = encode(path.literals[self._levels.size])
                self._levels.push(assignment.level)
                if assignment.is_open(literal):
                    assignment.guess(literal)
                elif assignment.is_false(literal):
                    self._close(path)
            elif splits == 0:
                break
            else:
                literal = self._heuristic.choose()
                if literal == SATISFIED:
                    cube = assignment.literals()
                    self._close(path)
                    return cube
                splits -= 1
                propagator.monitor.split(decode(literal))
                path.split(decode(literal))
                self._levels.push(assignment.level)
                assignment.guess(literal)
        return None

    def retreat(self, depth: i64) -> None:
        """Keep at most `depth` literals of the path. Before another path, keep none."""
        if depth < self._levels.size:
            self._heuristic.backtrack(self._levels.get(depth))
            self._propagator.backtrack(self._levels.get(depth))
            self._levels.size = depth

    def _close(self, path: Path) -> None:
        path.close(self._levels.size)
        self.retreat(path.depth() - 1 if not path.is_closed else 0)
