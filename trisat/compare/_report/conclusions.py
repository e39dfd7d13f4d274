"""A few sentences on what won. They claim no lead that noise could explain."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from trisat.compare._report.tables import interpreted_note
from trisat.compare._report.words import figure, listed, some
from trisat.compare._timing.task import CRASH, MEMORY, OK, TIMEOUT, WRONG, Record
from trisat.compare._verdicts import (
    charged,
    fastest_first,
    finished,
    grouped,
    heats,
    outruns,
    searches,
    winner,
)

_INTERRUPTED = "The run was interrupted, so measurements are missing."
_DISAGREED = "The answers disagree. Do not cite this run: see the failures."
# More searches or winners than these are left to the tables.
_MOST_SEARCHES = 4
_MOST_WINNERS = 3


def alarms(records: Sequence[Record]) -> list[str]:
    """What every output must say."""
    is_wrong = any(record["outcome"] == WRONG for record in records)
    return [_DISAGREED] * is_wrong + [_INTERRUPTED] * any(r["interrupted"] for r in records)


def conclusions(records: Sequence[Record]) -> list[str]:
    if any(record["outcome"] == WRONG for record in records):
        return ["No winner is named, since an answer was wrong."]
    done = finished(records)
    if not done:
        return ["No winner is named, since no problem was tried by all of its contenders."]
    contests = [contest for heat in heats(done) for contest in _contests(heat)]
    if not contests:
        return ["There is nothing to compare: each problem had one contender."]
    sentences = [f"{opening}, {_result(own, column)}." for opening, own, column in contests]
    if any(len(record["samples"]) == 1 for record in done):
        sentences.append("Noise cannot be measured where a contender had only one process.")
    return sentences + list(_caveats(done))


def _contests(heat: Sequence[Record]) -> Iterator[tuple[str, Sequence[Record], str]]:
    """The opening words of each, its records, and the column that names the rivals."""
    teams = {
        name: own for name, own in searches(heat).items() if len(grouped(own, "structure")) > 1
    }
    if len(teams) <= _MOST_SEARCHES:
        yield from ((f"With {name}", own, "structure") for name, own in teams.items())
    count = len(grouped(heat, "contender"))
    if count > 1 and all(len(own) < len(heat) for own in teams.values()):
        yield f"Of {'the two' if count == 2 else f'all {count}'} contenders", heat, "contender"


def _result(records: Sequence[Record], column: str) -> str:
    problems = grouped(records, "problem")
    wins: dict[str, list[list[Record]]] = {}
    rest: dict[str, list[str]] = {}
    for problem, rivals in problems.items():
        if (best := winner(rivals)) is not None:
            wins.setdefault(best[column], []).append(fastest_first(rivals))
        else:
            rest.setdefault(_draw(fastest_first(rivals), column), []).append(problem)
    if len(rest) > 1:
        rest = {"no lead was shown": [problem for own in rest.values() for problem in own]}

    def where(names: Sequence[str]) -> str:
        if len(names) == len(problems) > 1:
            return "both problems" if len(names) == 2 else f"all {len(names)} problems"
        return listed(names) if len(names) <= 2 else f"{len(names)} of {len(problems)} problems"

    ranked = sorted(wins.items(), key=lambda item: -len(item[1]))
    parts = [
        f"{name} was the fastest on {where([own[0]['problem'] for own in won])} ({_margin(won)})"
        for name, won in ranked[:_MOST_WINNERS]
    ]
    if others := [own[0]["problem"] for _, won in ranked[_MOST_WINNERS:] for own in won]:
        parts.append(f"others won on {where(others)}")
    return "; ".join(parts + [f"{what} on {where(names)}" for what, names in rest.items()])


def _margin(won: Sequence[Sequence[Record]]) -> str:
    """Each item is the records of one problem, the fastest first."""
    runners_up = [next(r for r in own[1:] if r["outcome"] in (OK, TIMEOUT)) for own in won]
    ratios = [charged(r) / own[0]["seconds"] for r, own in zip(runners_up, won, strict=True)]
    low, high = figure(min(ratios)), figure(max(ratios))
    factor = low if low == high else f"{low} to {high}"
    if any(record["outcome"] == TIMEOUT for record in runners_up):
        factor = f"at least {low}"
    return f"the next took {factor} times as long"


def _draw(ordered: Sequence[Record], column: str) -> str:
    """Why a problem has no winner."""
    best, *others = ordered
    if best["outcome"] != OK:
        return "none gave an answer"
    close = [r[column] for r in others if r["outcome"] in (OK, TIMEOUT) and not outruns(best, r)]
    if not close:
        return f"only {best[column]} gave an answer"
    if any(len(record["samples"]) == 1 for record in ordered):
        return "there were too few processes to test a lead"
    if len(close) == 1:
        return f"{listed(sorted([best[column], *close]))} led but cannot be told apart"
    return f"{best[column]} cannot be told apart from {some(close, 'others')}"


def _caveats(records: Sequence[Record]) -> Iterator[str]:
    """What else than the structure may explain a lead."""
    if failed := grouped((r for r in records if r["outcome"] in (CRASH, MEMORY)), "contender"):
        who = some(list(failed), "contenders")
        yield f"Crashes or lack of memory kept {who} out of some of these comparisons."
    if interpreted := interpreted_note(records):
        yield interpreted
    if checked := grouped(
        (r for r in records if "propagator" in (r["plugins"] or "")), "structure"
    ):
        who = some(list(checked), "propagators")
        yield f"The times of {who} include trisat's check of each step, which ours are spared."
    if copied := grouped((r for r in records if "heuristic" in (r["plugins"] or "")), "contender"):
        yield (
            f"The times of {some(list(copied), 'contenders')} include a copy of the clauses for "
            "each decision, except under dpll on the variables 1 to n in their own order."
        )
    if any(r["algorithm"] == "dp" and "orders" in (r["techniques_on"] or "") for r in records):
        yield "With dp, each structure sought its own orders; no-orders gives all the same choice."
    if flat := _with_flat_index(records):
        yield (
            f"On {some(flat, 'problems')}, trie-index found too little to share, and so held the "
            "same flat clauses as watched."
        )
    if unequal := _differing(records, "techniques_on"):
        yield (
            f"With {unequal}, the structures had different techniques switched on, so the times "
            "compare more than the structures."
        )
    if unequal := _differing(records, "decisions"):
        yield (
            f"With {unequal}, the structures made different numbers of decisions, so the times "
            "compare their searches as well as their speed."
        )


def _with_flat_index(records: Sequence[Record]) -> list[str]:
    found = []
    for own in searches(records).values():
        for problem, rivals in grouped(own, "problem").items():
            stored = {record["structure"]: record["stored"] for record in rivals}
            if stored.get("watched") and stored.get("trie-index") == stored["watched"]:
                found.append(problem)
    return list(dict.fromkeys(found))


def _differing(records: Sequence[Record], column: str) -> str:
    """The algorithms within which structures differ in `column`, on some problem."""
    found = [
        own[0]["algorithm"]
        for own in searches(records).values()
        for rivals in grouped(own, "problem").values()
        if len({r[column] for r in rivals if r["outcome"] == OK} - {None}) > 1
    ]
    return listed(list(dict.fromkeys(found)))
