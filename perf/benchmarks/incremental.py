"""Solver against PySAT's MiniSat: a selector loop, and PySAT's own MUSx, RC2 and MCSls."""

import random
from functools import partial
from importlib import import_module
from itertools import islice
from unittest import mock

from harness import corpus
from harness.figures import by_problem, mean_ratio, ratio
from harness.tasks import Call

from trisat import Cnf, families

NEEDS = ("corpus", "pysat")
OURS, THEIRS = "trisat", "pysat"
_TINY = families.pigeonhole(2)
_EXAMPLES = {
    "MUSx": ("MUSX", {"solver": "m22", "verbosity": 0}),
    "RC2": ("RC2", {"solver": "m22"}),
    "MCSls": ("MCSls", {"solver_name": "m22"}),
}
_CORRECTION_SETS = 50
# Unsatisfiable families whose files MiniSat refutes at once, so that the cost lies in the calls.
_FAMILIES = ("aim", "bf", "dubois", "jnh", "pret", "ssa", "uuf50", "uuf100")


def selectors(package, calls):
    """Add a clause under a new selector, solve under that, and retire it."""
    base, chance = families.random_ksat(200, 600), random.Random(0)
    extra = [
        [chance.choice((v, -v)) for v in chance.sample(range(1, 201), 3)] for _ in range(calls)
    ]
    solver_class, clauses = import_module(f"{package}.solvers").Solver, base.clauses.copy()

    def work():
        found = 0
        with solver_class(name="m22", bootstrap_with=clauses) as solver:
            for selector, clause in enumerate(extra, 201):
                solver.add_clause([*clause, -selector])
                found += solver.solve(assumptions=[selector])
                solver.add_clause([-selector])
        return {"models": found}

    return work


def example(package, name, cnf):
    """An example of PySAT's, with every clause soft, on the `Solver` of `package`."""
    from pysat.formula import WCNF

    module, formula = import_module(f"pysat.examples.{name.lower()}"), WCNF()
    for clause in cnf:
        formula.append(list(clause), weight=1)
    solver_class = import_module(f"{package}.solvers").Solver
    class_name, keywords = _EXAMPLES[name]
    make = partial(getattr(module, class_name), **keywords)

    def work():
        with mock.patch.object(module, "Solver", solver_class), make(formula) as tool:
            if name == "MCSls":
                for found in islice(tool.enumerate(), _CORRECTION_SETS):
                    tool.block(found)
                return {}
            tool.compute()
            return {"models": tool.cost} if name == "RC2" else {}

    return work


def measure(lab):
    cells = [
        lab.cell(f"{calls} calls", package, Call(selectors, (package, calls)), question="selectors")
        for calls in lab.pick((5000, 50_000), (50, 500))
        for package in (OURS, THEIRS)
    ]
    for row in corpus.sample(lab, _unsatisfiable()):
        cnf = Cnf(corpus.read(row["path"]).clauses)
        for name in _EXAMPLES:
            for package in (OURS, THEIRS):
                task = Call(example, (package, name, cnf), (package, name, _TINY))
                keywords = {"question": name, "once": True, "limit": lab.peer_limit}
                cells.append(lab.cell(row["path"], package, task, **keywords))
    return lab.run(cells)


def _unsatisfiable():
    """The first and the last of each family."""
    for family in _FAMILIES:
        rows = [row for row in corpus.rows(family=family) if row["status"] == "UNSAT"]
        yield from rows[:1] + rows[1:][-1:]


def report(records, page):
    for question in dict.fromkeys(record["question"] for record in records):
        rows = by_problem(records, question=question)
        page.times(question, rows, [(OURS, THEIRS)])
        if question == "selectors":
            for problem, row in rows.items():
                page.at_most(f"{problem}: trisat ÷ MiniSat", ratio(row[OURS], row[THEIRS]), 1.5)
        else:
            text = f"{question}: trisat ÷ MiniSat, geometric mean,"
            page.at_most(text, mean_ratio(rows, OURS, THEIRS), 1.5)
