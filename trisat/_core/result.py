"""What a search found, and what it cost."""

from __future__ import annotations

from typing import Any, ClassVar

import attrs

from trisat._core import pickles
from trisat._core.errors import UnknownResultError


@attrs.frozen(kw_only=True)
class Stats:
    """The cost of one run. All but the times are the same on every machine.

    A decision is one split. `visits` counts the nodes or clauses looked at. `stored` is the size
    of the structure as built: nodes for a trie, literals for a list. `seconds` is the whole run,
    and `build_seconds` the part of it spent before the search began.
    """

    _PICKLE_VERSIONS: ClassVar = (1,)
    decisions: int = 0
    propagations: int = 0
    conflicts: int = 0
    restarts: int = 0
    eliminated: int = 0
    visits: int = 0
    stored: int = 0
    seconds: float = 0.0
    build_seconds: float = 0.0

    def __reduce__(self) -> pickles.Reduced:
        return pickles.reduce("trisat.Stats", 1, attrs.asdict(self))

    @classmethod
    def _restore(cls, version: int, state: dict[str, Any]) -> Stats:
        return cls(**state)


@attrs.frozen(kw_only=True)
class Result:
    """The answer of `solve`.

    `satisfiable` is True, with a `model` that has a literal for every variable; False, with a
    `core` of assumptions that cannot all hold; or None, with the `reason` that the search stopped.
    `algorithm` and `structure` name what gave the answer, and `stats` is its cost. If `auto` also
    ran another algorithm, `others` has the cost of that, under a name such as "dp on trie".

    >>> from trisat import solve
    >>> result = solve([[1, 2], [-1]], assumptions=[-2])
    >>> bool(result), result.core
    (False, [-2])
    """

    _PICKLE_VERSIONS: ClassVar = (1, 2)
    satisfiable: bool | None
    model: list[int] | None = attrs.field(default=None, hash=False)
    core: list[int] | None = attrs.field(default=None, hash=False)
    reason: str | None = None
    algorithm: str
    structure: str
    stats: Stats
    others: dict[str, Stats] = attrs.field(factory=dict, hash=False)

    def __bool__(self) -> bool:
        if self.satisfiable is None:
            raise UnknownResultError(f"the answer is unknown: {self.reason}")
        return self.satisfiable

    def __reduce__(self) -> pickles.Reduced:
        return pickles.reduce("trisat.Result", 2, attrs.asdict(self, recurse=False))

    @classmethod
    def _restore(cls, version: int, state: dict[str, Any]) -> Result:
        return cls(**state)
