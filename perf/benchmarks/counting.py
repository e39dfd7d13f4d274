"""count against Ganak, on public counting benchmarks, with one limit for both."""

from harness import corpus
from harness.figures import by_problem
from harness.tasks import Call

from trisat import Cnf, count
from trisat.compare._timing.task import WRONG

NEEDS = ("corpus", "pyganak")
_TINY = Cnf([[1, 2, 3], [-1, 2, 4], [-2, -3], [5, 6]]), None


def by_trisat(cnf, projected):
    clauses = [list(clause) for clause in cnf]
    return lambda: {"models": count(clauses, variables=cnf.variable_count, project=projected)}


def by_ganak(cnf, projected):
    from pyganak import Counter

    clauses = [list(clause) for clause in cnf]

    def work():
        counter = Counter()
        counter.new_vars(cnf.variable_count)
        counter.add_clauses(clauses)
        if projected is not None:
            counter.set_sampling_set(projected)
        return {"models": counter.count()}

    return work


def measure(lab):
    unweighted = (row for row in corpus.rows("counting.tsv") if "weighted" not in row["kind"])
    cells = []
    for row in corpus.sample(lab, unweighted):
        cnf = corpus.read(row["path"])
        projected = None if cnf.projection is None else list(cnf.projection)
        known = int(row["count"]) if row["count"] else None
        keywords = {"question": "count", "expected_models": known, "limit": lab.peer_limit}
        for name, setup in (("trisat", by_trisat), ("Ganak", by_ganak)):
            task = Call(setup, (cnf, projected), _TINY)
            cells.append(lab.cell(row["path"], name, task, once=True, **keywords))
    return lab.run(cells)


def report(records, page):
    page.standings("unweighted files", records, "trisat")
    page.times("Time, loading included", by_problem(records), [("trisat", "Ganak")])
    wrong = sum(record["outcome"] == WRONG for record in records)
    page.target("no count is wrong", f"{wrong} wrong", wrong == 0)
