"""The default solver against Kissat in PAR-2, over the whole corpus."""

from harness import corpus
from harness.figures import by_problem, exactly
from harness.lab import newest_peer

from trisat.compare._report.tables import duration
from trisat.compare._timing.task import OK
from trisat.compare._verdicts import charged, grouped, par2

NEEDS = ("corpus", "pysat")
# Where symbolic elimination wins by so much that it could hide everything else.
SYMBOLIC = ("urquhart", "hole")


def measure(lab):
    contenders = ["auto", f"peer/{newest_peer('kissat')}"]
    return lab.run(corpus.searches(lab, corpus.sample(lab, corpus.rows()), contenders))


def report(records, page):
    parts = {
        "the whole corpus": records,
        "without Urquhart and pigeonhole": [r for r in records if r["family"] not in SYMBOLIC],
    }
    limit, rows = f"PAR-2 ({records[0]['timeout']:g} s)", []
    for part, members in parts.items():
        solvers = grouped(members, "contender")
        for name, own in solvers.items():
            solved = sum(record["outcome"] == OK for record in own)
            rows.append([part, name, f"{solved} of {len(own)}", duration(par2(own))])
        if solvers:
            ours, kissat = map(par2, solvers.values())
            page.at_most(f"auto ÷ Kissat in {limit}, {part},", exactly(ours / kissat), 1)
    page.table(limit, ["files", "solver", "solved", "mean"], rows, words=2)
    slow = {p: row for p, row in by_problem(records).items() if max(map(charged, row.values())) > 1}
    page.times("The files that take either of them over a second", slow)
    page.plot("cactus", "cactus", records)
