"""cdcl with each technique switched off, on the application files that take Kissat under 4 s."""

from harness import corpus
from harness.figures import by_problem, mean_ratio

from trisat.compare._contenders import Contender
from trisat.compare._report.tables import duration
from trisat.compare._timing.task import OK
from trisat.compare._verdicts import grouped, par2

NEEDS = ("corpus",)
_OFF = (
    *("lucky", "inprocess", "gauss", "gates", "substitute", "congruence", "probe", "sweep"),
    *("add-variables", "shrink", "promote", "chrono", "vivify"),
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
    rows, body = by_problem(records), []
    for name, own in grouped(records, "contender").items():
        ended = sum(record["outcome"] == OK for record in own)
        body.append(
            [name, f"{ended} of {len(own)}", duration(par2(own)), mean_ratio(rows, name, "cdcl")]
        )
    page.table("Ablation", ["contender", "ended", "PAR-2", "÷ cdcl, geometric mean"], body)
    page.times("Time, loading included", rows)
