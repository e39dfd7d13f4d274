"""Guiding paths: what is left of a depth-first search, in space linear in its depth."""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64


@final
class Path:
    """Disjoint cubes: the *tip*, which is all the `literals`, and one for each open branch.

    `branches` are places in `literals`, ascending. The cube of a branch is the literals before its
    place, and the negation of the one there. The empty path covers every valuation.
    """

    def __init__(self, literals: list[int], branches: list[int]) -> None:
        self.literals: Final = literals
        self.branches: Final = branches
        self.is_closed = False

    def __reduce__(self) -> tuple[object, ...]:
        return Path, (self.literals, self.branches)

    def copy(self) -> Path:
        return Path(self.literals.copy(), self.branches.copy())

    def depth(self) -> i64:
        return len(self.literals)

    def decisions(self) -> list[int]:
        """The literals whose negation is still to be searched."""
        return [self.literals[place] for place in self.branches]

    def depth_of(self, literals: list[int]) -> i64:
        """The length of the shortest prefix that has those of `literals` that the tip has."""
        members = set(literals)
        return max([i for i, x in enumerate(self.literals, 1) if x in members], default=0)

    def split(self, literal: i64) -> None:
        """Halve the tip: go on with `literal`, and leave a branch for its negation."""
        self.branches.append(len(self.literals))
        self.literals.append(literal)

    def close(self, depth: i64) -> None:
        """Be done with every cube that begins with the first `depth` literals.

        The deepest branch that is left becomes the tip. If there is none, the path `is_closed`.
        """
        while self.branches:
            place: i64 = self.branches.pop()
            if place < depth:
                del self.literals[place + 1 :]
                self.literals[place] = -self.literals[place]
                return
        self.is_closed = True

    def give_away(self) -> Path:
        """Take off the first branch, which is likely the largest, as a path of its own."""
        place = self.branches.pop(0)
        return Path([*self.literals[:place], -self.literals[place]], [])
