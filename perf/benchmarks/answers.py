"""The right answer on every corpus file that MiniSat solves, and on the incremental files."""

from harness import corpus
from harness.tasks import trisat_command

from trisat.compare._report.tables import duration
from trisat.compare._timing.task import OK, WRONG
from trisat.compare._verdicts import charged, grouped

NEEDS = ("corpus",)
SOLVERS = ("cdcl/trie-index", "auto")


def measure(lab):
    rows = corpus.sample(lab, (row for row in corpus.rows() if row["minisat_seconds"]))
    cells = corpus.searches(lab, rows, SOLVERS)
    for row in corpus.sample(
        lab, (r for r in corpus.rows("incremental.tsv") if r["status_per_cube"])
    ):
        task = trisat_command("solve", str(corpus.FOLDER / row["path"]))
        known = {"family": "incremental", "expected": row["status_per_cube"]}
        cells.append(lab.cell(row["path"], "trisat solve", task, once=True, **known))
    return lab.run(cells)


def report(records, page):
    rows = [
        [family, contender, _right(own), duration(sum(map(charged, own)))]
        for family, members in grouped(records, "family").items()
        for contender, own in grouped(members, "contender").items()
    ]
    note = "Each model is checked on the file's clauses. An unsolved file counts as the limit."
    page.table("By family", ["family", "solver", "right", "total time"], rows, note, words=2)
    for contender, own in grouped(records, "contender").items():
        files = "incremental file" if contender == "trisat solve" else "file with a MiniSat time"
        wrong = sum(record["outcome"] == WRONG for record in own)
        is_met = all(record["outcome"] == OK for record in own)
        page.target(
            f"{contender} is right on every {files}", f"{_right(own)}; {wrong} wrong", is_met
        )


def _right(records):
    return f"{sum(record['outcome'] == OK for record in records)} of {len(records)}"
