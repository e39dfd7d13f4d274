"""cdcl with each technique switched off, on the application files that take Kissat under 4 s."""

from harness import corpus
from harness.figures import amount, by_problem, geometric_mean, ratio

from trisat.compare._contenders import Contender
from trisat.compare._timing.task import OK
from trisat.compare._verdicts import grouped

NEEDS = ("corpus",)
_OFF = (
    *("lucky", "inprocess", "gauss", "substitute", "congruence", "probe", "sweep"),
    *("add-variables", "shrink", "chrono", "vivify"),
)
_KISSAT_SECONDS = 4


def measure(lab):
    contenders = [Contender("cdcl"), Contender("cdcl", heuristic="vsids")]
    contenders += [
        Contender("cdcl", switches=((name, False),)) for name in lab.pick(_OFF, _OFF[:1])
    ]
    rows = [row for row in corpus.rows("competition.tsv") if row["kind"] == "application"]
    rows = [row for row in rows if float(row.get("kissat_seconds") or 99) < _KISSAT_SECONDS]
    keywords = {"once": True, "cold": True, "limit": lab.peer_limit}
    return lab.run(corpus.searches(lab, corpus.sample(lab, rows), contenders, **keywords))


def report(records, page):
    page.standings("ablation", records, "cdcl")
    rows, body = by_problem(records), []
    for name in grouped(records, "contender"):
        # One lucky or unlucky satisfiable file would move every mean, so these are left out here.
        pairs = [(row[name], row["cdcl"]) for row in rows.values()]
        pairs = [pair for pair in pairs if pair[0]["expected"] == "UNSAT"]
        ended = [(a, b) for a, b in pairs if a["outcome"] == OK == b["outcome"]]
        visits = geometric_mean(amount(a, "visits") / amount(b, "visits") for a, b in ended)
        times = geometric_mean(ratio(*pair) for pair in pairs)
        body.append([name, f"{len(ended)} of {len(pairs)}", times, visits])
    header = ["solver", "ended", "time ÷ cdcl's", "visits ÷ cdcl's, where both end"]
    page.table("On the unsatisfiable files", header, body)
    page.times("Time, loading included", by_problem(records))
