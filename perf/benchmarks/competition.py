"""The default solver against MiniSat and Kissat, on files of the SAT competitions."""

from harness import corpus
from harness.figures import by_problem, exactly
from harness.lab import newest_peer

from trisat.compare._timing.task import OK
from trisat.compare._verdicts import grouped, par2

NEEDS = ("corpus", "pysat")


def measure(lab):
    contenders = ["auto", "peer/minisat22", f"peer/{newest_peer('kissat')}"]
    cells = []
    for row in corpus.sample(lab, corpus.rows("competition.tsv")):
        keywords = {"kind": row["kind"], "expected": row["status"] or None, "once": True}
        own = [*contenders, "cdcl"] if row["kind"] == "application" else contenders
        cells += corpus.searches(lab, [row], own, limit=lab.peer_limit, **keywords)
    return lab.run(cells)


def report(records, page):
    for kind, members in grouped(records, "kind").items():
        page.standings(f"{kind} files", members, "auto")
        rows = by_problem(members).values()
        kissat = next(name for name in next(iter(rows)) if name.startswith("kissat"))
        ended = [row for row in rows if OK in (row["auto"]["outcome"], row[kissat]["outcome"])]
        if ended:
            ours, theirs = (par2([row[name] for row in ended]) for name in ("auto", kissat))
            text = f"{kind} files that either ends: auto ÷ Kissat in PAR-2"
            page.figure(text, exactly(ours / theirs))
    page.times("Time, loading included", by_problem(records))
