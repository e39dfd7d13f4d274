"""The default solver against MiniSat and Kissat, on files of the SAT competitions."""

from harness import corpus
from harness.figures import by_problem
from harness.lab import newest_peer

from trisat.compare._verdicts import grouped

NEEDS = ("corpus", "pysat")


def measure(lab):
    contenders = ["auto", "peer/minisat22", f"peer/{newest_peer('kissat')}"]
    cells = []
    for row in corpus.sample(lab, corpus.rows("competition.tsv")):
        keywords = {"kind": row["kind"], "expected": row["status"] or None, "once": True}
        cells += corpus.searches(lab, [row], contenders, limit=lab.peer_limit, **keywords)
    return lab.run(cells)


def report(records, page):
    for kind, members in grouped(records, "kind").items():
        page.standings(f"{kind} files", members, "auto")
    page.times("Time, loading included", by_problem(records))
