"""Listing a million models, against pycosat.itersolve."""

from itertools import islice

from harness.figures import LEVEL, amount, ratio
from harness.tasks import Call

from trisat import families, models
from trisat.compare._report.tables import megabytes, time_taken

NEEDS = ("pycosat",)
# Some thirty million models are to be expected, in a great many cubes.
_VARIABLES, _CLAUSES = 50, 130


def listing(solver, wanted):
    import pycosat

    clauses = [list(clause) for clause in families.random_ksat(_VARIABLES, _CLAUSES)]
    start = models if solver == "trisat" else pycosat.itersolve
    return lambda: {"models": sum(1 for _ in islice(start(clauses), wanted))}


def measure(lab):
    many = lab.pick(1_000_000, 5000)
    return lab.run(
        lab.cell(
            f"{wanted:,} models",
            solver,
            Call(listing, (solver, wanted), (solver, 2)),
            expected_models=wanted,
            cold=True,
        )
        for solver, wanted in (("pycosat", many), ("trisat", many), ("trisat", many // 10))
    )


def report(records, page):
    rows = [[r["problem"], r["contender"], time_taken(r), megabytes(r["peak_mb"])] for r in records]
    title = f"Random 3-SAT of {_VARIABLES} variables and {_CLAUSES} clauses"
    page.table(title, ["problem", "solver", "time", "peak MB"], rows, words=2)
    pycosat, ours, fewer = records
    page.at_least(f"{ours['problem']}: pycosat ÷ trisat", ratio(pycosat, ours), 10)
    growth = amount(ours, "peak_mb") / amount(fewer, "peak_mb")
    page.at_most("constant memory: the peak for ten times the models", growth, LEVEL)
