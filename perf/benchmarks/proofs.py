"""Proofs: their size from elimination and Gauss, and what LRAT costs cdcl."""

import os
import subprocess
from pathlib import Path

from harness import corpus
from harness.figures import by_problem, largest, mean_ratio, ratio
from harness.tasks import Call, answer

from trisat import families, solve, write_dimacs
from trisat.compare._instances import new_instance
from trisat.compare._report.tables import time_taken, whole
from trisat.compare._timing.task import OK
from trisat.compare._verdicts import grouped, refute

NEEDS = ("corpus", "pysat")
# A command that takes a formula and an LRAT proof, and exits with 0 if that holds.
CHECKER = os.environ.get("TRISAT_LRAT_CHECKER")
_PROVED = ("hole20", "urquhart", "chew-heule", "chnl", "tph", "mchess-10", "mchess-20", "pmg")
_PROVED += ("rphp", "randomG")
# For these, the most time with no proof, in units of MiniSat's on 9 holes.
_REACH = {"chew-heule-5000": 1, "urquhart-li-15": 1, "pmg": 1, "hole50": 8, "mchess-50": 8}
_TINY = families.pigeonhole(3)


def solving(cnf, algorithm, proof):
    return lambda: answer(solve(cnf, algorithm=algorithm, proof=proof).satisfiable)


def measure(lab):
    def cell(row, cnf, algorithm, has_proof, **keywords):
        stem = lab.scratch / f"{Path(row['path']).name}-{algorithm}"
        proof = f"{stem}.lrat" if has_proof else None
        write_dimacs(cnf, f"{stem}.cnf")
        task = Call(solving, (cnf, algorithm, proof), (_TINY, algorithm, proof))
        known = {"expected": row["status"] or None, "once": True, "cold": True, "proof": proof}
        return lab.cell(row["path"], "LRAT" if has_proof else "none", task, **known, **keywords)

    holes = lab.pick(9, 7)
    yardstick = new_instance(f"pigeonhole/{holes}", families.pigeonhole(holes))
    cells = [lab.search(yardstick, "peer/minisat22", cold=True, question="yardstick")]
    for question, names in (("proved", _PROVED), ("reach", _REACH)):
        rows = [row for row in corpus.rows("competition.tsv") if _among(row["path"], names)]
        for row in corpus.sample(lab, rows):
            cnf = families.shuffle(corpus.read(row["path"]), 1)
            cells.append(cell(row, cnf, "auto", question == "proved", question=question))
    rows = [row for row in corpus.rows() if corpus.is_moderate(row) and row["status"] == "UNSAT"]
    for row in corpus.sample(lab, rows):
        cnf = corpus.read(row["path"])
        cells += [cell(row, cnf, "cdcl", wanted, question="cost") for wanted in (False, True)]
    return [_with_size(record) for record in lab.run(cells)]


def _among(path, names):
    return next((name for name in names if name in path), None)


def _with_size(record):
    proof = record.pop("proof", None)
    if proof is not None and record["outcome"] == OK:
        with open(proof, "rb") as lines:
            record["lemmas"] = sum(b"d" not in line for line in lines)
        record["megabytes"] = os.path.getsize(proof) / 1e6
        if CHECKER:
            command = [CHECKER, Path(proof).with_suffix(".cnf"), proof]
            if subprocess.run(command, capture_output=True).returncode != 0:
                refute(record, "the checker rejects its proof")
        record["is_checked"] = bool(CHECKER)
    return record


def report(records, page):
    parts = grouped(records, "question")
    (yardstick,) = parts["yardstick"]
    note = f"All are shuffled. MiniSat takes {time_taken(yardstick)} on {yardstick['problem']}."
    rows = [
        [
            *(r["problem"], time_taken(r), ratio(r, yardstick), whole(r.get("lemmas"))),
            *(f"{r.get('megabytes', 0):.1f}", "yes" if r.get("is_checked") else "no"),
        ]
        for r in parts["proved"]
    ]
    header = ["problem", "time", "÷ MiniSat's", "lemmas", "MB", "checked"]
    page.table("auto with LRAT", header, rows, note)
    slowest = largest(ratio(r, yardstick) for r in parts["proved"])
    page.at_most("the slowest proof ÷ MiniSat on 9 holes", slowest, 10)
    page.times("auto with no proof", by_problem(parts["reach"]), note=note)
    for record in parts["reach"]:
        name = _among(record["problem"], _REACH)
        page.at_most(f"{name} ÷ MiniSat on 9 holes", ratio(record, yardstick), _REACH[name])
    rows = by_problem(parts["cost"])
    page.times("cdcl on the unsatisfiable moderate files", rows, [("LRAT", "none")])
    page.at_most("cdcl with LRAT ÷ with no proof", mean_ratio(rows, "LRAT", "none"), 2.5)
