"""Numbers and names, as the tables, the plots and the sentences write them."""

from __future__ import annotations

from collections.abc import Sequence

_MOST_NAMED = 3


def figure(number: float) -> str:
    """Three significant digits, and never an exponent."""
    rounded = float(f"{number:.3g}")
    if rounded >= 100 or rounded == 0:
        return f"{rounded:,.0f}"
    return f"{rounded:.{2 - int(f'{rounded:e}'.partition('e')[2])}f}"


def listed(names: Sequence[str]) -> str:
    return " and ".join(filter(None, [", ".join(names[:-1]), *names[-1:]]))


def some(names: Sequence[str], plural: str) -> str:
    """The names if they are few, and else their number."""
    return listed(names) if len(names) <= _MOST_NAMED else f"{len(names)} {plural}"


def factored(contenders: Sequence[str]) -> tuple[str, list[str]]:
    """What the contenders' labels have in common, and what is left of each."""
    labels = [contender.split("/") for contender in contenders]
    shared = [part for part in labels[0] if all(part in label for label in labels)]
    rests = [
        "/".join(part for part in label if part not in shared) or "default" for label in labels
    ]
    if len(set(rests)) < max(2, len(rests)):
        return "", list(contenders)
    return "/".join(shared), rests
