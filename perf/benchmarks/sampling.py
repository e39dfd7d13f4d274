"""On feature models: marginals against compiling, and samples against UniGen."""

from functools import partial

from harness import corpus
from harness.figures import by_problem, mean_ratio
from harness.tasks import Call

from trisat import Cnf, sample, to_ddnnf

NEEDS = ("corpus", "pyunigen")
_TINY = Cnf([[v, v + 1] for v in range(1, 12)])


def work_of(name, cnf, n):
    if name == "marginals":
        circuit = to_ddnnf(cnf)
        return lambda: len(circuit.marginals())
    if name == "UniGen":
        return partial(by_unigen, cnf.clauses.copy(), cnf.variable_count, n)
    return partial(to_ddnnf, cnf) if name == "to_ddnnf" else partial(sample, cnf, n)


def by_unigen(clauses, variable_count, n):
    from pyunigen import Sampler

    sampler = Sampler()
    for clause in [*clauses, [variable_count, -variable_count]]:
        sampler.add_clause(clause)
    sampler.sample(num=n, sampling_set=list(range(1, variable_count + 1)))


def measure(lab):
    rows = [row for row in corpus.rows("counting.tsv") if "feature-model" in row["path"]]
    return lab.run(
        lab.cell(
            row["path"],
            name,
            Call(work_of, (name, corpus.read(row["path"]), lab.pick(1000, 10)), (name, _TINY, 1)),
            once=True,
            limit=lab.peer_limit if name == "UniGen" else lab.limit,
        )
        for row in corpus.sample(lab, rows)
        for name in ("to_ddnnf", "marginals", "sample", "UniGen")
    )


def report(records, page):
    rows = by_problem(records)
    page.times("Time", rows, [("marginals", "to_ddnnf"), ("sample", "UniGen")])
    page.at_most("all marginals ÷ to_ddnnf", mean_ratio(rows, "marginals", "to_ddnnf"), 1)
    page.at_most("samples ÷ UniGen", mean_ratio(rows, "sample", "UniGen"), 0.1)
