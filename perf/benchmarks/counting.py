"""count and weighted_count against Ganak, on public benchmarks, with one limit for both."""

import math
from functools import partial

from harness import corpus
from harness.figures import by_problem, largest, mean_ratio, ratio
from harness.tasks import Call

from trisat import Cnf, count, to_ddnnf, weighted_count
from trisat._formats.weights import file_weights
from trisat.compare._timing.task import OK, WRONG

NEEDS = ("corpus", "pyganak")
OURS, THEIRS, CIRCUIT = "trisat", "Ganak", "to_ddnnf"
_TINY = Cnf([[1, 2, 3], [-1, 2, 4], [-2, -3], [5, 6]])


def _question(cnf):
    return cnf.clauses.copy(), {"variables": cnf.variable_count, "project": cnf.projection}


def by_trisat(cnf, weights):
    clauses, asked = _question(cnf)
    if weights:
        return lambda: {"weight": float(weighted_count(clauses, weights, **asked))}
    return lambda: {"models": count(clauses, **asked)}


def by_circuit(cnf, weights):
    clauses, asked = _question(cnf)
    return partial(to_ddnnf, clauses, **asked)


def by_ganak(cnf, weights):
    import pyganak

    clauses, shown = cnf.clauses.copy(), None if cnf.projection is None else set(cnf.projection)
    floats = {x: float(w) for x, w in weights.items() if shown is None or abs(x) in shown}

    def work():
        counter = pyganak.WeightedCounter() if weights else pyganak.Counter()
        counter.new_vars(cnf.variable_count)
        counter.add_clauses(clauses)
        if shown is not None:
            counter.set_sampling_set(sorted(shown))
        for literal, weight in floats.items():
            counter.set_lit_weight(literal, weight)
        return {"weight" if weights else "models": counter.count()}

    return work


def measure(lab):
    cells = []
    for row in corpus.sample(lab, corpus.rows("counting.tsv")):
        cnf = corpus.read(row["path"])
        weights = file_weights(cnf)
        keywords = {"is_weighted": bool(weights), "once": True, "limit": lab.peer_limit}
        if row["count"]:
            known = float(row["count"]) if weights else int(row["count"])
            keywords["expected_weight" if weights else "expected_models"] = known
        for name, setup in ((OURS, by_trisat), (THEIRS, by_ganak), (CIRCUIT, by_circuit)):
            task = Call(setup, (cnf, weights), (_TINY, {1: 2} if weights else {}))
            if name != CIRCUIT:
                cells.append(lab.cell(row["path"], name, task, question="count", **keywords))
            elif not weights:
                keywords["expected_models"] = None
                cells.append(lab.cell(row["path"], name, task, question="compile", **keywords))
    return lab.run(cells)


def _both_end(rows, other):
    return {p: r for p, r in rows.items() if r[OURS]["outcome"] == OK == r[other]["outcome"]}


def report(records, page):
    for kind, most in (("unweighted", 0.2), ("weighted", 0.5)):
        members = [record for record in records if record["is_weighted"] == (kind == "weighted")]
        if not (rows := by_problem(members)):
            continue
        page.standings(f"{kind} files", [r for r in members if r["contender"] != CIRCUIT], OURS)
        page.times(f"Time on {kind} files, loading included", rows, [(OURS, THEIRS)])
        both = _both_end(rows, THEIRS)
        lost = sum(row[THEIRS]["outcome"] == OK for row in rows.values()) - len(both)
        page.target(f"no {kind} file that only Ganak ends", lost, lost == 0)
        page.at_most(f"{kind}: trisat ÷ Ganak", mean_ratio(both, OURS, THEIRS), most)
        if long := [r for r in both.values() if max(r[w]["seconds"] for w in (OURS, THEIRS)) > 1]:
            worst = largest(ratio(row[OURS], row[THEIRS]) for row in long)
            page.at_most(f"{kind}: trisat ÷ Ganak at worst, where either takes a second,", worst, 3)
    counted = by_problem(records, is_weighted=False)
    both = _both_end(counted, CIRCUIT)
    page.figure(
        f"to_ddnnf ÷ count, on the {len(both)} that both end", mean_ratio(both, CIRCUIT, OURS)
    )
    counted = {problem: row for problem, row in counted.items() if row[OURS]["outcome"] == OK}
    page.at_most("to_ddnnf ÷ count, where count ends,", mean_ratio(counted, CIRCUIT, OURS), 3)
    wrong = sum(record["outcome"] == WRONG or _is_off(record) for record in records)
    page.target("no count is wrong, and weights agree to 9 digits", f"{wrong} wrong", wrong == 0)


def _is_off(record):
    weight, known = record.get("weight"), record.get("expected_weight")
    return None not in (weight, known) and not math.isclose(weight, known, rel_tol=1e-9)
