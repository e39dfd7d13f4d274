"""What the tables of a comparison say."""

from __future__ import annotations

from collections.abc import Sequence
from statistics import median
from string import ascii_lowercase

import attrs

from trisat.compare._report.markup import Entry, Table, Text
from trisat.compare._report.words import factored, figure, some
from trisat.compare._timing.task import CRASH, MEMORY, OK, TIMEOUT, WRONG, Record
from trisat.compare._verdicts import (
    charged,
    fastest_first,
    finished,
    grouped,
    heats,
    searches,
    standings,
    ties,
    winner,
)

_NONE = "-"
# More contenders than these go down the page, unless the problems are more still.
_MOST_ACROSS = 5
_LETTERS = "On one problem, two with a letter in common cannot be told apart (t-test, 95%)."
_UNTESTED = "A time from one process is not tested."


def tables(records: Sequence[Record]) -> list[Table]:
    """From the detail to the conclusion. A table with nothing to say is left out."""
    makers = _times, _work, _winners, _summary, overview, _faults
    return [table for make in makers if (table := make(records)).rows]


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


def _letters(rivals: Sequence[Record]) -> dict[str, str]:
    """For each contender, a letter for each group of ties that it is in. After z comes a1."""
    letters = dict.fromkeys(grouped(rivals, "contender"), "")
    for number, group in enumerate(ties(rivals)):
        lap, place = divmod(number, len(ascii_lowercase))
        for record in group:
            letters[record["contender"]] += f"{ascii_lowercase[place]}{lap or ''}"
    return letters


def overview(records: Sequence[Record]) -> Table:
    """Problems by contenders, with a block for each heat."""
    typical = median([r["seconds"] for r in records if r["outcome"] == OK] or [1.0])
    unit, size = ("seconds", 1.0) if typical >= 1 else ("milliseconds", 1e-3)

    def row(problem: str, rivals: Sequence[Record], contenders: Sequence[str]) -> list[Text]:
        letters, best, own = _letters(rivals), winner(rivals), grouped(rivals, "contender")
        cells: list[Text] = [problem]
        for (r,) in map(own.__getitem__, contenders):
            if r["outcome"] == OK:
                cells.append(Entry(figure(r["seconds"] / size), letters[r["contender"]], r is best))
            elif r["outcome"] == TIMEOUT:
                cells.append(f">{r['timeout'] / size:,.10g}")
            else:
                cells.append(_answer(r))
        return cells

    note = f"Mean times in {unit}. Bold is the fastest, where its lead is beyond noise. "
    note += _letters_note(records)
    note = f"{note} {interpreted_note(records)}".rstrip()
    blocks = []
    for heat in heats(records):
        contenders = list(grouped(heat, "contender"))
        shared, names = factored(contenders)
        rows = [row(*item, contenders) for item in grouped(heat, "problem").items()]
        header = [shared or "problem", *names]
        if len(names) > max(_MOST_ACROSS, len(rows)):
            header = [shared or "contender", *grouped(heat, "problem")]
            rows = [[name, *(row[i] for row in rows)] for i, name in enumerate(names, 1)]
        blocks.append(Table("Problems by contenders", header, rows, note))
    return attrs.evolve(blocks[0], more=blocks[1:])


def _times(records: Sequence[Record]) -> Table:
    rows: list[list[Text]] = []
    for problem, rivals in grouped(records, "problem").items():
        letters = _letters(rivals)
        for r in fastest_first(rivals):
            ratio = _NONE if r["ratio"] is None else f"{figure(r['ratio'])}×"
            rows.append(
                [
                    *(problem, r["contender"], _answer(r)),
                    time_taken(r) if r["outcome"] in (OK, TIMEOUT) else _NONE,
                    Entry(ratio, letters[r["contender"]]),
                    *(duration(r["build_seconds"]), duration(r["search_seconds"])),
                ]
            )
    header = "problem", "contender", "answer", "time", "ratio", "build", "search"
    note = f"Mean ± standard deviation; ratio to the fastest. {_letters_note(records)}"
    return Table("Time", header, rows, note, words=3, is_grouped=True)


def interpreted_note(records: Sequence[Record]) -> str:
    slowed = list(grouped((record for record in records if not record["compiled"]), "contender"))
    if slowed and any(record["compiled"] for record in records):
        return f"Against compiled rivals, {some(slowed, 'contenders')} ran interpreted."
    return ""


def _letters_note(records: Sequence[Record]) -> str:
    is_tested = all(len(record["samples"]) != 1 for record in records)
    return _LETTERS if is_tested else f"{_LETTERS} {_UNTESTED}"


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


def _winners(records: Sequence[Record]) -> Table:
    rows = [
        [search, problem, *_ranking(fastest_first(rivals))]
        for search, own in searches(finished(records)).items()
        for problem, rivals in grouped(own, "problem").items()
        if len(rivals) > 1 and any(record["outcome"] == OK for record in rivals)
    ]
    header = "algorithm", "problem", "by mean time", "within noise"
    note = "Ratios are to the first. Structures joined by ≈ cannot be told apart."
    return Table("Which structure wins", header, rows, note, words=4, is_grouped=True)


def _ranking(ordered: Sequence[Record]) -> tuple[str, str]:
    rest = (
        f"{r['structure']} {figure(charged(r) / ordered[0]['seconds'])}×"
        if r["outcome"] == OK
        else f"{r['structure']} ({r['outcome']})"
        for r in ordered[1:]
    )
    tied = (" ≈ ".join(record["structure"] for record in group) for group in ties(ordered))
    return ", ".join([ordered[0]["structure"], *rest]), "; ".join(tied) or _NONE


def _summary(records: Sequence[Record]) -> Table:
    """Means over different problems say nothing of each other, so each heat has its own block."""
    done = finished(records)
    parts = heats(done)
    rows = [
        [
            *[some(list(grouped(heat, "problem")), "problems")] * (len(parts) > 1),
            standing.records[0]["contender"],
            "compiled" if standing.records[0]["compiled"] else "interpreted",
            f"{standing.solved} of {len(standing.records)}",
            "≥ " * (standing.solved < len(standing.records)) + f"{figure(standing.ratio)}×",
            duration(standing.par2),
        ]
        for heat in parts
        for standing in standings(heat)
    ]
    note = (
        "Ratio: the geometric mean, to the fastest on each problem. An unsolved problem counts as "
        "the time limit there (≥), and as twice the limit in PAR-2, the mean time."
    )
    if left := len(grouped(records, "problem")) - len(grouped(done, "problem")):
        note += f" The run was interrupted: {left} unfinished problems are left out for everyone."
    header = ["problems"] * (len(parts) > 1) + ["contender", "ran", "solved", "ratio", "PAR-2"]
    return Table("Summary", header, rows, note, len(header) - 3, is_grouped=len(parts) > 1)


def _faults(records: Sequence[Record]) -> Table:
    rows = [
        [r["problem"], r["contender"], f"{_answer(r)}: {r['detail']}"]
        for r in records
        if r["outcome"] in (WRONG, CRASH, MEMORY)
    ]
    return Table("Failures", ("problem", "contender", "what happened"), rows, words=3)
