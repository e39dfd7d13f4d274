"""The corpus's quasigroup files: trail against pycosat, and dpll against SymPy."""

from harness import corpus
from harness.figures import by_problem, total_ratio

from trisat._drivers.registry import CLAUSE_SETS, PROPAGATORS
from trisat.compare._timing.task import OK

NEEDS = ("corpus", "pycosat", "sympy")
TRAIL, DPLL = "trail/trie-index", "dpll/trie"
ON_CURSORS = [f"trail/{name}" for name in PROPAGATORS]
ON_SETS = [f"{algorithm}/{name}" for algorithm in ("dpll", "trail") for name in CLAUSE_SETS]


def measure(lab):
    rows = corpus.rows(family="qg")
    if lab.quick:
        rows = sorted(rows, key=lambda row: float(row["minisat_conflicts"] or "inf"))[:1]

    def cells_for(rows, contenders, every, limit=lab.limit):
        cells = []
        for row in rows:
            known = int(row["models"]) if every else None
            keywords = {"every": every, "expected_models": known, "limit": limit, "once": True}
            cells += corpus.searches(lab, [row], contenders, **keywords)
        return cells

    records = lab.run(cells_for(rows, [*ON_CURSORS, "peer/pycosat"], True))
    patience = lab.pick(lab.peer_limit, lab.limit)
    # A first model is partly luck, so the target is tried on both questions. SymPy can list all
    # models only where it finds a first.
    for every in (False, True):
        theirs = lab.run(cells_for(rows, ["peer/sympy"], every, patience))
        rows = [row for row, record in zip(rows, theirs, strict=True) if record["outcome"] == OK]
        others = cells_for(rows, ON_SETS[1:], True, patience) if every else []
        records += theirs + lab.run(cells_for(rows, [DPLL], every) + others)
    return records


def report(records, page):
    every = by_problem(records, question="all")
    page.times("All models", _only(every, [*ON_CURSORS, "pycosat"]), [(TRAIL, "pycosat")])
    right = sum(row[TRAIL]["outcome"] == OK for row in every.values())
    page.target("trail finds the exact count", f"{right} of {len(every)}", right == len(every))
    text = "all models, total time,"
    page.at_most(f"{text} {TRAIL} ÷ pycosat,", total_ratio(every, TRAIL, "pycosat"), 3)
    for name in ON_CURSORS[1:]:
        page.figure(f"{text} {name} ÷ {TRAIL}", total_ratio(every, name, TRAIL))
    limit = max((r["timeout"] for r in records if r["contender"] == "sympy"), default=0)
    for question, words in (("first", "the first model"), ("all", "all models")):
        rows = by_problem(records, question=question)
        shown = _only(rows, ["sympy", *ON_SETS])
        page.times(f"Against SymPy: {words}", shown, [("sympy", DPLL)], "Ours run where it ended.")
        ended = {problem: row for problem, row in rows.items() if DPLL in row}
        text = f"{words}, where SymPy ends in {limit:g} s ({len(ended)} of {len(every)} files)"
        page.at_least(f"{text}: total time, SymPy ÷ {DPLL},", total_ratio(ended, "sympy", DPLL), 10)
    for name in (*ON_SETS[1:], *ON_CURSORS):
        page.figure(f"the same searches, {name} ÷ {DPLL}", total_ratio(ended, name, DPLL))


def _only(rows, names):
    return {
        p: {n: row[n] for n in names if n in row} for p, row in rows.items() if row.keys() & names
    }
