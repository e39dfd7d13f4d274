"""Zhang and Stickel's three claims, on today's machine."""

from harness import specimens, subsumption
from harness.figures import amount, by_problem, geometric_mean, mean_ratio
from harness.tasks import Call

from trisat._drivers.registry import CLAUSE_SETS, STRUCTURES
from trisat.compare._report.tables import duration
from trisat.compare._report.words import figure

WITH, WITHOUT = "with subsumption", "without"
_SAME_WORK = "same work"


def measure(lab):
    cells = specimens.replays(lab, STRUCTURES)
    for instance in specimens.specimens(lab.quick):
        cells += [lab.search(instance, f"dpll/{name}", every=True) for name in CLAUSE_SETS]
        for name, kind in ((WITH, subsumption.Subsuming), (WITHOUT, subsumption.Counting)):
            task = Call(subsumption.replay, (kind, instance, specimens.steps(lab)))
            cells.append(lab.cell(instance.name, name, task, question=_SAME_WORK, cold=True))
    return lab.run(cells)


def report(records, page):
    replays, counting = (
        by_problem(records, algorithm="replay"),
        by_problem(records, question=_SAME_WORK),
    )
    _tries_against_lists(records, replays, page)
    _visits(replays, counting, page)
    note = "Counting propagation, interpreted, on the same recorded search. Building is not timed."
    page.times("3. Search is faster without unit subsumption", counting, [(WITHOUT, WITH)], note)
    text = "faster without unit subsumption: without ÷ with, geometric mean,"
    page.at_most(text, mean_ratio(counting, WITHOUT, WITH), 1)


def _tries_against_lists(records, replays, page):
    free = by_problem(records, algorithm="dpll")
    pairs = [("dpll/trie", "dpll/list"), ("dpll/plain-trie", "dpll/list")]
    page.times("1. Tries beat lists: all models, each by its own search", free, pairs)
    for a, b in pairs:
        page.at_most(f"tries beat lists: {a} ÷ {b}, geometric mean,", mean_ratio(free, a, b), 1)
    pairs = [("trie", "list"), ("plain-trie", "list"), ("trie-index", "counters")]

    def search_ratio(row, a, b):
        first, second = (amount(row[f"replay/{name}"], "search_seconds") for name in (a, b))
        return first / second

    rows = [
        [
            problem,
            *(duration(record["search_seconds"]) for record in row.values()),
            *(search_ratio(row, a, b) for a, b in pairs),
        ]
        for problem, row in replays.items()
    ]
    header = ["problem", *STRUCTURES, *(f"{a} ÷ {b}" for a, b in pairs)]
    note = "The last ratio is nearest to their own contest, of SATO's tries with LDPP′'s counters."
    page.table("1. Tries beat lists: the search time of the same work", header, rows, note)
    for a, b in pairs:
        mean = geometric_mean(search_ratio(row, a, b) for row in replays.values())
        page.at_most(f"tries beat lists on the same work: {a} ÷ {b}, geometric mean,", mean, 1)
    page.plot("tries", "scatter", [r for r in records if r.get("structure") in CLAUSE_SETS])


def _visits(replays, counting, page):
    def each(record, column):
        return amount(record, column) / amount(record, "propagations")

    rows, ratios = [], []
    for problem, row in replays.items():
        occurrences = each(counting[problem][WITH], "occurrences")
        visits = [each(row[f"replay/{s}"], "visits") for s in ("trie-index", "watched", "counters")]
        ratios.append(visits[0] / occurrences)
        rows.append([problem, *(figure(x.low) if x.low else "-" for x in (occurrences, *visits))])
        rows[-1].append(ratios[-1])
    header = [
        "problem",
        "occurrences",
        "trie-index",
        "watched",
        "counters",
        "trie-index ÷ occurrences",
    ]
    note = (
        "For each propagation: the clauses that its variable occurs in, and the visits made, "
        "those of backtracking included."
    )
    page.table(
        "2. Heads and tails visit fewer clauses than a variable occurs in", header, rows, note
    )
    page.at_most(
        "heads and tails: visits ÷ occurrences, geometric mean,", geometric_mean(ratios), 1
    )
