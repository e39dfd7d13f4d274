"""What the tables of a comparison say."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import pairwise

from trisat.compare._report.markup import Table
from trisat.compare._timing.task import CRASH, MEMORY, OK, TIMEOUT, WRONG, Record
from trisat.compare._verdicts import charged, grouped, standings

_NONE = "-"


def tables(records: Sequence[Record]) -> list[Table]:
    """From the detail to the conclusion. A table with nothing to say is left out."""
    made = _times(records), _work(records), _winners(records), _summary(records), _faults(records)
    return [table for table in made if table.rows]


def figure(number: float) -> str:
    """Three significant digits, and never an exponent."""
    rounded = float(f"{number:.3g}")
    if rounded >= 100 or rounded == 0:
        return f"{rounded:,.0f}"
    return f"{rounded:.{2 - int(f'{rounded:e}'.partition('e')[2])}f}"


def duration(seconds: float | None) -> str:
    if seconds is None:
        return _NONE
    for unit, size in (("s", 1.0), ("ms", 1e-3)):
        if seconds >= 0.9995 * size:
            return f"{figure(seconds / size)} {unit}"
    return f"{figure(seconds * 1e6)} µs"


def time_taken(record: Record) -> str:
    """The mean and its spread; or why there is none."""
    if record["outcome"] == TIMEOUT:
        return f"> {record['timeout']:g} s"
    if record["outcome"] != OK:
        return str(record["outcome"])
    spread = "" if record["stdev"] is None else f" ±{record['stdev'] / record['seconds']:.0%}"
    return duration(record["seconds"]) + spread


def whole(count: int | None) -> str:
    return _NONE if count is None else f"{count:,}"


def megabytes(amount: float | None) -> str:
    return _NONE if amount is None else f"{amount:.1f}"


def _answer(record: Record) -> str:
    if record["outcome"] != OK:
        return "WRONG" if record["outcome"] == WRONG else str(record["outcome"])
    if record["steps"] is not None:
        return f"{record['steps']:,} steps"
    return str(record["answer"]) if record["models"] is None else f"{record['models']:,} models"


def _fastest_first(rivals: Sequence[Record]) -> list[Record]:
    return sorted(rivals, key=lambda record: (record["outcome"] != OK, charged(record)))


def _is_tied(record: Record, other: Record | None) -> bool:
    return other is not None and other["contender"] in (record["within_noise"] or ())


def _times(records: Sequence[Record]) -> Table:
    rows = []
    for problem, rivals in grouped(records, "problem").items():
        ordered = _fastest_first(rivals)
        for above, r in zip([None, *ordered], ordered, strict=False):
            ratio = _NONE if r["ratio"] is None else f"{figure(r['ratio'])}×"
            rows.append(
                [
                    *(problem, r["contender"], _answer(r)),
                    time_taken(r) if r["outcome"] in (OK, TIMEOUT) else _NONE,
                    "≈ " * _is_tied(r, above) + ratio,
                    *(duration(r["build_seconds"]), duration(r["search_seconds"])),
                ]
            )
    header = "problem", "contender", "answer", "time", "ratio", "build", "search"
    note = "Mean ± standard deviation; ratio to the fastest. ≈ is within noise of the row above."
    return Table("Time", header, rows, note, words=3, is_grouped=True)


def _work(records: Sequence[Record]) -> Table:
    rows = [
        [
            *(r["problem"], r["contender"] + " *" * (r["outcome"] != OK)),
            whole(r["stored"]) + " n" * (r["stored"] is not None and r["stored_unit"] == "nodes"),
            *(whole(r[column]) for column in ("decisions", "propagations", "visits")),
            f"{r['peak_mb']:.0f}" + ("" if r["added_mb"] is None else f" +{r['added_mb']:.1f}"),
        ]
        for r in records
        if r["peak_mb"] is not None
    ]
    header = "problem", "contender", "stored", "decisions", "propagations", "visits", "peak MB"
    note = (
        "Stored: literals, or nodes (n). Visits: nodes or clauses looked at. Peak: the whole "
        "process, and + the part of it that the run added."
    )
    if any(r["outcome"] != OK and r["peak_mb"] is not None for r in records):
        note += " * did not end well: these are its figures so far."
    return Table("Work", header, rows, note, words=2, is_grouped=True)


def searches(records: Sequence[Record]) -> dict[str, list[Record]]:
    """The records that differ only in problem and structure, by what they share."""
    groups: dict[str, list[Record]] = {}
    for record in records:
        if record["algorithm"] != "peer" and record["structure"] is not None:
            shared = record["contender"].replace(f"/{record['structure']}", "", 1)
            groups.setdefault(shared, []).append(record)
    return groups


def _winners(records: Sequence[Record]) -> Table:
    rankings = [
        (search, problem, *_ranking(_fastest_first(rivals)))
        for search, own in searches(records).items()
        for problem, rivals in grouped(own, "problem").items()
        if len(rivals) > 1 and any(record["outcome"] == OK for record in rivals)
    ]
    rows = [[*ranking[:4], ", ".join(ranking[4:])] for ranking in rankings]
    header = "algorithm", "problem", "fastest", "second", "the rest"
    note = "Ratios are to the fastest. ≈ is within noise of the structure before it."
    return Table("Which structure wins", header, rows, note, words=5, is_grouped=True)


def _ranking(ordered: Sequence[Record]) -> Iterator[str]:
    yield ordered[0]["structure"]
    for above, record in pairwise(ordered):
        if record["outcome"] == OK:
            ratio = figure(record["seconds"] / ordered[0]["seconds"])
            yield "≈ " * _is_tied(record, above) + f"{record['structure']} {ratio}×"
        else:
            yield f"{record['structure']} ({record['outcome']})"


def _summary(records: Sequence[Record]) -> Table:
    found = standings(records)
    rows = [
        [
            standing.records[0]["contender"],
            "compiled" if standing.records[0]["compiled"] else "interpreted",
            f"{standing.solved} of {len(standing.records)}",
            "≥ " * (standing.solved < len(standing.records)) + f"{figure(standing.ratio)}×",
            duration(standing.par2),
        ]
        for standing in found
    ]
    note = (
        "Ratio: the geometric mean, to the fastest on each problem. An unsolved problem counts as "
        "the time limit there (≥), and as twice the limit in PAR-2, the mean time."
    )
    if found and (left := len(grouped(records, "problem")) - len(found[0].records)):
        note += f" The run was interrupted: {left} unfinished problems are left out for everyone."
    return Table("Summary", ("contender", "ran", "solved", "ratio", "PAR-2"), rows, note, words=2)


def _faults(records: Sequence[Record]) -> Table:
    rows = [
        [r["problem"], r["contender"], f"{_answer(r)}: {r['detail']}"]
        for r in records
        if r["outcome"] in (WRONG, CRASH, MEMORY)
    ]
    return Table("Failures", ("problem", "contender", "what happened"), rows, words=3)
