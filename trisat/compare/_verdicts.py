"""What records say of each other: who is wrong, who is fastest, and what is only noise."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from math import log
from statistics import fmean, geometric_mean

import attrs

from trisat._core.errors import TrisatError
from trisat.compare._timing.significance import is_significant
from trisat.compare._timing.task import INTERRUPTED, OK, TIMEOUT, WRONG, Record

# Where no time limit is left to charge, as under a limit of zero.
_SHORTEST = 1e-9


class DisagreementError(TrisatError):
    """Some contender answered wrongly. `records` holds all that was measured."""

    records: list[Record]


def grouped(records: Iterable[Record], column: str) -> dict[str, list[Record]]:
    groups: dict[str, list[Record]] = {}
    for record in records:
        groups.setdefault(record[column], []).append(record)
    return groups


def heats(records: Sequence[Record]) -> list[list[Record]]:
    """The records, parted so that in each part every contender has had the same problems."""
    found: dict[frozenset[str], list[Record]] = {}
    for rivals in grouped(records, "problem").values():
        found.setdefault(frozenset(r["contender"] for r in rivals), []).extend(rivals)
    return list(found.values())


def searches(records: Sequence[Record]) -> dict[str, list[Record]]:
    """The records that differ only in problem and structure, by what they share."""
    groups: dict[str, list[Record]] = {}
    for record in records:
        if record["algorithm"] != "peer" and record["structure"] is not None:
            shared = record["contender"].replace(f"/{record['structure']}", "", 1)
            groups.setdefault(shared, []).append(record)
    return groups


def finished(records: Sequence[Record]) -> list[Record]:
    """Those of the problems on which every contender has had its turn."""
    unfinished = {record["problem"] for record in records if record["outcome"] == INTERRUPTED}
    return [record for record in records if record["problem"] not in unfinished]


def cross_check(rivals: Sequence[Record]) -> None:
    """Mark as wrong the answers to one question that the others refute.

    SAT comes with a checked model, so it refutes UNSAT. Of counts, the commonest stands; a tie
    leaves all in doubt.
    """
    answered = [r for r in rivals if r["outcome"] == OK and r.get("answer")]
    if satisfied := [r for r in answered if r["answer"] == "SAT"]:
        for record in answered:
            if record["answer"] == "UNSAT":
                refute(record, f"it says UNSAT, but {satisfied[0]['contender']} found a model")
    counted = [r for r in rivals if r["outcome"] == OK and r.get("models") is not None]
    votes = Counter(record["models"] for record in counted)
    for record in counted:
        others = [r for r in counted if r["models"] != record["models"]]
        rival = max(others, key=lambda r: votes[r["models"]], default=None)
        if rival is not None and votes[rival["models"]] >= votes[record["models"]]:
            claims = f"{record['models']} models, but {rival['contender']} finds {rival['models']}"
            refute(record, f"it finds {claims}")


def refute(record: Record, why: str) -> None:
    """A wrong answer has no time, so that it cannot win."""
    record.update(dict.fromkeys(("seconds", "stdev", "build_seconds", "search_seconds")))
    record.update(outcome=WRONG, detail=why, samples=[], loops=[])


def check_agreement(records: list[Record]) -> None:
    if wrong := [record for record in records if record["outcome"] == WRONG]:
        first = wrong[0]
        more = f" (and {len(wrong) - 1} more wrong answers)" if len(wrong) > 1 else ""
        error = DisagreementError(
            f"the answers disagree: {first['contender']} is wrong on {first['problem']}: "
            f"{first['detail']}{more}"
        )
        error.records = records
        raise error


def rank(rivals: Sequence[Record]) -> None:
    """Give each record its `ratio` to the fastest, and the rivals `within_noise` of it."""
    timed = [record for record in rivals if record["outcome"] == OK]
    fastest = min((record["seconds"] for record in timed), default=1.0)
    for record in rivals:
        record["ratio"] = record["within_noise"] = None
    for record in timed:
        record["ratio"] = record["seconds"] / fastest
        close = (r for r in timed if r is not record and not differ(record, r))
        record["within_noise"] = [r["contender"] for r in close]


def differ(one: Record, other: Record) -> bool:
    """Whether two times differ by more than noise: Student's t-test, at 95%.

    It is applied to the means of the processes, since the values of one process share its luck,
    and to their logarithms, since noise grows with the time. One process proves no difference.
    """
    count = min(len(one["samples"]), len(other["samples"]))
    if count < 2:
        return False
    means = [[log(fmean(values)) for values in r["samples"][:count]] for r in (one, other)]
    return is_significant(*means)


def fastest_first(rivals: Sequence[Record]) -> list[Record]:
    return sorted(rivals, key=lambda record: (record["outcome"] != OK, charged(record)))


def outruns(one: Record, other: Record) -> bool:
    """Whether `one`, which has a time, is faster beyond noise.

    A time-out has no spread to test, so it loses only to timings all within half of its limit.
    """
    if other["outcome"] == TIMEOUT:
        return bool(2 * max(map(max, one["samples"])) <= other["timeout"])
    return other["outcome"] == OK and one["seconds"] < other["seconds"] and differ(one, other)


def winner(rivals: Sequence[Record]) -> Record | None:
    """The one that outruns all who answered or ran out of time, if there are any such."""
    best, *others = fastest_first(rivals)
    others = [record for record in others if record["outcome"] in (OK, TIMEOUT)]
    is_whole = all(record["outcome"] != INTERRUPTED for record in rivals)
    if is_whole and best["outcome"] == OK and others and all(outruns(best, r) for r in others):
        return best
    return None


def ties(rivals: Sequence[Record]) -> list[list[Record]]:
    """Groups, such that two rivals are within noise exactly if they have a group in common.

    One rival may be in several, since a may be close to b, and b to c, but not a to c. One that
    had a single process was not tested, and is in none.
    """
    timed = [r for r in fastest_first(rivals) if r["outcome"] == OK and len(r["samples"]) > 1]
    close = [
        {j for j, other in enumerate(timed) if other["contender"] in record["within_noise"]}
        for record in timed
    ]
    groups: list[set[int]] = []
    for i, neighbours in enumerate(close):
        for j in sorted(neighbours):
            if not any({i, j} <= group for group in groups):
                group = {i, j}
                for k in sorted(neighbours):
                    if group <= close[k]:
                        group.add(k)
                groups.append(group)
    return [[timed[i] for i in sorted(group)] for group in groups]


def charged(record: Record) -> float:
    """Its time; or, where it gave no right answer, the time limit."""
    return float(record["seconds"] if record["outcome"] == OK else record["timeout"]) or _SHORTEST


def par2(records: Sequence[Record]) -> float:
    """The mean time, with each failure counted as twice the limit."""
    return fmean(charged(r) * (1 if r["outcome"] == OK else 2) for r in records)


@attrs.frozen
class Standing:
    """One contender over all problems. `ratio` is a lower bound if it left any unsolved."""

    records: list[Record]
    solved: int
    ratio: float
    par2: float


def standings(records: Sequence[Record]) -> list[Standing]:
    """The best first, over the problems of one heat on which every contender has had its turn."""
    problems = grouped(finished(records), "problem").values()
    fastest = {rivals[0]["problem"]: min(map(charged, rivals)) for rivals in problems}
    found = [
        Standing(
            own,
            sum(record["outcome"] == OK for record in own),
            geometric_mean(charged(record) / fastest[record["problem"]] for record in own),
            par2(own),
        )
        for own in grouped((r for rivals in problems for r in rivals), "contender").values()
    ]
    return sorted(found, key=lambda standing: (-standing.solved, standing.ratio))
