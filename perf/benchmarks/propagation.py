"""The trie index against watched literals, per propagation, by family."""

from harness import corpus
from harness.figures import amount, by_problem, geometric_mean

from trisat.compare._verdicts import grouped

NEEDS = ("corpus",)
STRUCTURES = ("trie-index", "watched")


def measure(lab):
    rows = corpus.moderate(lab)
    cells = corpus.searches(lab, rows, [f"cdcl/{name}" for name in STRUCTURES])
    replays = [f"replay/{name}" for name in STRUCTURES]
    steps = lab.pick(10_000, 200)
    cells += corpus.searches(lab, rows, replays, every=True, steps=steps, expected=None, once=True)
    return lab.run(cells)


def report(records, page):
    measures = {
        "cdcl: time": ("cdcl", _per_propagation("search_seconds")),
        "cdcl: visits": ("cdcl", _per_propagation("visits")),
        "replay: time": ("replay", _per_propagation("search_seconds")),
        "replay: visits": ("replay", _per_propagation("visits")),
        "literals stored": ("replay", lambda record: amount(record, "stored")),
        "building": ("replay", lambda record: amount(record, "build_seconds")),
    }
    families = grouped(records, "family") | {"all": records}
    rows = [
        [family, len(by_problem(own)), *(_ratio(own, *how) for how in measures.values())]
        for family, own in families.items()
    ]
    note = (
        "Geometric means; time and visits are per propagation. Under cdcl the two searches differ, "
        "and the time includes conflict analysis. A replay is one search, with no learning."
    )
    page.table("trie-index ÷ watched", ["family", "files", *measures], rows, note)
    page.plot("scatter", "scatter", records)
    text = "trie-index ÷ watched per propagation"
    page.at_most(f"{text} under cdcl", _ratio(records, *measures["cdcl: time"]), 1.2)
    page.figure(f"{text} on the same work", _ratio(records, *measures["replay: time"]))


def _per_propagation(column):
    return lambda record: amount(record, column) / amount(record, "propagations")


def _ratio(records, algorithm, cost):
    index, watched = (f"{algorithm}/{name}" for name in STRUCTURES)
    rows = by_problem(records, algorithm=algorithm).values()
    # Simplification alone may settle a file, and then there is no propagation to time.
    timed = [row for row in rows if all(r.get("propagations") != 0 for r in row.values())]
    return geometric_mean(cost(row[index]) / cost(row[watched]) for row in timed)
