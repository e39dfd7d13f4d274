"""The trie index against watched literals, per propagation, by family."""

from harness import corpus
from harness.figures import amount, by_problem, geometric_mean, largest, seconds

from trisat.compare._instances import new_instance
from trisat.compare._suite import cardinality
from trisat.compare._verdicts import grouped

NEEDS = ("corpus",)
STRUCTURES = ("trie-index", "watched")
# Competition files whose clauses overlap heavily. `cdcl` decides the first lot within seconds.
_DECIDED = ("grieu-vmpc", "unsat-pbl", "gt-030")
_ONLY_REPLAYED = ("tph8", "rphp4_110", "fclqcolor")
# There is much to share in a problem if the index stores at most this part of its literals.
_MUCH = 0.65


def measure(lab):
    rows = [row for row in corpus.moderate(lab) if float(row["minisat_seconds"]) <= 3]
    rows += _competition(lab, _DECIDED)
    generated = [new_instance(name, clauses) for name, clauses in _generated(lab).items()]
    cdcl = [f"cdcl/{name}" for name in STRUCTURES]
    cells = corpus.searches(lab, rows, cdcl, once=True)
    cells += [lab.search(instance, contender) for instance in generated for contender in cdcl]
    replayed = [corpus.instance(row["path"]) for row in rows + _competition(lab, _ONLY_REPLAYED)]
    steps = lab.pick(10_000, 200)
    cells += [
        lab.search(instance, f"replay/{name}", every=True, steps=steps, once=True)
        for instance in replayed + generated
        for name in STRUCTURES
    ]
    return lab.run(cells)


def _competition(lab, names):
    rows = corpus.rows("competition.tsv")
    return lab.pick([row for row in rows if any(name in row["path"] for name in names)], [])


def _generated(lab):
    bounds = lab.pick((3, 4), (3,))
    return {f"cardinality/at-most-{k}": cardinality(k, lab.pick(80, 30), k) for k in bounds}


def report(records, page):
    measures = {
        "cdcl: time": ("cdcl", _per_propagation("search_seconds")),
        "cdcl: visits": ("cdcl", _per_propagation("visits")),
        "replay: time": ("replay", _per_propagation("search_seconds")),
        "replay: visits": ("replay", _per_propagation("visits")),
        "literals stored": ("replay", lambda record: amount(record, "stored")),
        "building": ("replay", lambda record: amount(record, "build_seconds")),
        "cdcl: in all": ("cdcl", seconds),
    }
    little, much = [], []
    for own in grouped(records, "problem").values():
        (much if _ratio(own, *measures["literals stored"]).at_most(_MUCH) else little).extend(own)
    note = (
        "Geometric means; time and visits are per propagation. Under cdcl the time includes "
        "conflict analysis, and the two searches differ unless the index stores every literal. "
        "A replay is one search, with no learning."
    )
    for title, part in {"little": little, "much": much}.items():
        rows = [
            [family, len(by_problem(own)), *(_ratio(own, *how) for how in measures.values())]
            for family, own in (grouped(part, "family") | {"all": part}).items()
        ]
        header = ["family", "files", *measures]
        page.table(f"trie-index ÷ watched, with {title} to share", header, rows, note)
    page.plot("scatter", "scatter", records)
    for column, work in {"cdcl: time": "under cdcl", "replay: time": "on the same work"}.items():
        text, how = f"trie-index ÷ watched per propagation {work}", measures[column]
        timed = [record for record in records if record["algorithm"] == how[0]]
        worst = largest(_ratio(own, *how) for own in grouped(timed, "family").values())
        page.figure(text, _ratio(records, *how))
        page.at_most(f"{text}, in the worst family,", worst, 1.03)
        page.at_most(f"{text}, with much to share,", _ratio(much, *how), 0.85)


def _per_propagation(column):
    return lambda record: amount(record, column) / amount(record, "propagations")


def _ratio(records, algorithm, cost):
    index, watched = (f"{algorithm}/{name}" for name in STRUCTURES)
    rows = by_problem(records, algorithm=algorithm).values()
    # Simplification alone may settle a file, and then there is no propagation to time.
    timed = [row for row in rows if all(r.get("propagations") != 0 for r in row.values())]
    return geometric_mean(cost(row[index]) / cost(row[watched]) for row in timed)
