"""count against Ganak, on every corpus file whose number of models is known."""

from harness import corpus
from harness.figures import by_problem, mean_ratio
from harness.tasks import Call

from trisat import Cnf, count
from trisat.compare._timing.task import OK, WRONG

NEEDS = ("corpus", "pyganak")
_TINY = Cnf([[1, 2, 3], [-1, 2, 4], [-2, -3], [5, 6]]), None


def by_trisat(cnf, shown):
    clauses = [list(clause) for clause in cnf]
    return lambda: {"models": count(clauses, variables=cnf.variable_count, project=shown)}


def by_ganak(cnf, shown):
    from pyganak import Counter

    clauses = [list(clause) for clause in cnf]

    def work():
        counter = Counter()
        counter.new_vars(cnf.variable_count)
        counter.add_clauses(clauses)
        if shown is not None:
            counter.set_sampling_set(shown)
        return {"models": counter.count()}

    return work


def measure(lab):
    questions = {}
    for row in corpus.sample(lab, (row for row in corpus.rows() if row["models"])):
        questions[row["path"]] = corpus.read(row["path"]), None, int(row["models"])
    projected = sorted(corpus.rows("projected.tsv"), key=lambda r: int(r["projection_variables"]))
    for row in projected[: lab.pick(None, 1)]:
        cnf = corpus.read(row["path"])
        known = int(row["projected_models"])
        questions[f"{row['path']}, projected"] = cnf, list(cnf.projection), known

    def cell(name, contender, setup, limit):
        cnf, shown, known = questions[name]
        task = Call(setup, (cnf, shown), _TINY)
        keywords = {"question": "count", "expected_models": known, "limit": limit, "once": True}
        return lab.cell(name, contender, task, **keywords)

    ours = lab.run(cell(name, "trisat", by_trisat, lab.limit) for name in questions)
    ended = [record["problem"] for record in ours if record["outcome"] == OK]
    return ours + lab.run(cell(name, "Ganak", by_ganak, lab.peer_limit) for name in ended)


def report(records, page):
    rows = by_problem(records)
    page.times("Time, loading included", rows, [("trisat", "Ganak")], "Ganak runs where we ended.")
    page.plot("scatter", "scatter", [r | {"algorithm": "peer"} for r in records])
    ours = [row["trisat"] for row in rows.values()]
    wrong = sum(record["outcome"] == WRONG for record in ours)
    page.target("no count is wrong", f"{wrong} wrong", wrong == 0)
    ended = {problem: row for problem, row in rows.items() if "Ganak" in row}
    share = f"{len(ended)} of {len(rows)}, {len(ended) / len(rows):.1%}"
    page.target(f"90% end within {ours[0]['timeout']:g} s", share, len(ended) >= 0.9 * len(rows))
    page.at_most(
        "on those, trisat ÷ Ganak, geometric mean,", mean_ratio(ended, "trisat", "Ganak"), 3
    )
