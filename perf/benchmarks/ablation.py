"""cdcl with each technique switched off, on the application files that take Kissat under 4 s."""

from harness import corpus
from harness.figures import by_problem

from trisat.compare._contenders import Contender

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
    page.times("Time, loading included", by_problem(records))
