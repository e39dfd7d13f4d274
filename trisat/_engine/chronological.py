"""The one chronological search: depth first along a guiding path, so that it can pause or share."""
# Compiled by mypyc.

from __future__ import annotations

from collections.abc import Iterator
from typing import Final, Protocol, final

from mypy_extensions import i64

from trisat._core.arrays import IntVector
from trisat._core.literals import decode
from trisat._engine.heuristics.heuristic import SATISFIED, Heuristic
from trisat._engine.monitor import Monitor
from trisat._engine.path import Path

# What `_descend` gives, if not the depth at which the path has no model.
AT_TIP: Final = -1
PAUSED: Final = -2


class PathSearch(Protocol):
    def cubes(self, path: Path) -> Iterator[list[int]]:
        """Disjoint cubes of models, until the path is closed or the budget asks for a pause.

        At each cube and at the end, `path` is what is left to search.
        """


class Chronological:
    """A subclass says how a path is assumed. `heuristic` then says where to split its tip."""

    def __init__(self, heuristic: Heuristic, monitor: Monitor) -> None:
        self.heuristic: Final = heuristic
        self.monitor: Final = monitor
        # The leading literals of the path that are assumed, signed.
        self.assumed: Final = IntVector()
        # Off where a split only follows a model that another search has found, and has counted.
        self.counts_splits = True

    def _descend(self, path: Path) -> i64:
        """Assume the rest of the path, and add it to `assumed`."""
        raise NotImplementedError

    def _undo(self, depth: i64) -> None:
        """Take back the assumed literals beyond the first `depth`."""
        raise NotImplementedError

    def _cube(self) -> list[int]:
        return self.heuristic.assignment.literals()

    def split(self, path: Path) -> None:
        """A pause has found the search stuck at the tip of the path. Halve that, if possible."""

    @final
    def cubes(self, path: Path) -> Iterator[list[int]]:
        self.turn_to(path)
        while self._find_cube(path):
            cube = self._cube()
            path.close(path.depth())
            yield cube
            self.resume(path)

    @final
    def _find_cube(self, path: Path) -> bool:
        while self.reach_tip(path):
            literal = self.heuristic.choose()
            if literal == SATISFIED:
                return True
            if self.counts_splits:
                self.monitor.split(decode(literal))
            path.split(decode(literal))
            if self.monitor.must_pause():
                break
        return False

    @final
    def reach_tip(self, path: Path) -> bool:
        """Close tips until one may have a model. False if the path is closed, or at a pause."""
        while not path.is_closed:
            depth = self._descend(path)
            if depth < 0:
                return depth == AT_TIP
            path.close(depth)
            self.resume(path)
        return False

    @final
    def resume(self, path: Path) -> None:
        """Go back from a tip that has been closed, to where the next one branches off."""
        if not path.is_closed:
            self.retreat(path.depth() - 1)
            self.monitor.jump(path.literals[-1])

    @final
    def turn_to(self, path: Path) -> None:
        """Keep only what `path` shares with the last one."""
        depth: i64 = 0
        shorter = min(self.assumed.size, path.depth())
        while depth < shorter and self.assumed.get(depth) == path.literals[depth]:
            depth += 1
        self.retreat(depth)

    @final
    def retreat(self, depth: i64) -> None:
        if depth < self.assumed.size:
            self._undo(depth)
            self.assumed.size = depth
