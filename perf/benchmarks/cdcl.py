"""cdcl and auto against MiniSat, CaDiCaL and Kissat, where MiniSat needs 0.1 to 20 s."""

from harness import corpus
from harness.figures import by_problem, largest, mean_ratio, ratio
from harness.lab import newest_peer

NEEDS = ("corpus", "pysat")
CDCL, MINISAT = "cdcl/trie-index", "minisat22"


def measure(lab):
    peers = [f"peer/{name}" for name in (MINISAT, newest_peer("cadical"), newest_peer("kissat"))]
    return lab.run(corpus.searches(lab, corpus.moderate(lab), [CDCL, "auto", *peers]))


def report(records, page):
    rows = by_problem(records)
    page.times("Time, loading included", rows, [(CDCL, MINISAT), ("auto", CDCL)])
    page.plot("cactus", "cactus", records)
    page.at_most("cdcl ÷ MiniSat, geometric mean,", mean_ratio(rows, CDCL, MINISAT), 1.5)
    unsatisfiable = by_problem(records, expected="UNSAT").values()
    worst = largest(ratio(row[CDCL], row[MINISAT]) for row in unsatisfiable)
    page.at_most("cdcl ÷ MiniSat on its worst UNSAT file", worst, 5)
    page.at_most("auto ÷ cdcl, geometric mean,", mean_ratio(rows, "auto", CDCL), 1.15)
    page.at_most("auto ÷ MiniSat, geometric mean,", mean_ratio(rows, "auto", MINISAT), 1)
    for peer in dict.fromkeys(r["contender"] for r in records if r["algorithm"] == "peer"):
        if peer != MINISAT:
            page.figure(f"cdcl ÷ {peer}, geometric mean", mean_ratio(rows, CDCL, peer))
