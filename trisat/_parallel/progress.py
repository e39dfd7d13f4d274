"""How far a split search has come."""

from __future__ import annotations

import attrs

from trisat._engine.path import Path


@attrs.frozen(kw_only=True, eq=False)
class Progress:
    """In inner literals. It is replaced whole, so that Ctrl-C never finds it half changed."""

    paths: tuple[Path, ...] = attrs.field(factory=lambda: (Path([], []),))
    # The models outside the paths: their number, or their weight.
    count: int = 0
    # Any model, if one was sought.
    model: list[int] | None = None
    # The assumptions under which there is no other model outside the paths.
    core: frozenset[int] = frozenset()
    # Cubes that are counted but not yet listed, but for their first `skip` items.
    unlisted: list[list[int]] = attrs.field(factory=list)
    skip: int = 0
