"""What immutable values cost: the lazy trie against a cursor, and a user's code against ours."""

from harness import corpus
from harness.figures import amount, by_problem, geometric_mean, mean_ratio, total_ratio
from harness.forwarding import Forwarding
from harness.tasks import Call

from trisat import ClauseList, LazyTrie, Trie, families, solve

NEEDS = ("corpus", "sympy")
TRAIL, DPLL = "trail/trie-index", "dpll/lazy-trie"
_TINY = families.pigeonhole(3)


def cube_count(clauses):
    """The DPLL that a user might write."""
    _, clauses = clauses.propagate()
    if clauses.has_empty_clause:
        return 0
    if clauses.is_empty:
        return 1
    true, false = clauses.split()
    return cube_count(true) + cube_count(false)


def own_dpll(kind, cnf):
    clauses = cnf.clauses.copy()
    return lambda: {"answer": "SAT" if cube_count(kind.from_clauses(clauses)) else "UNSAT"}


def solving(cnf, algorithm, structure, timeout=None):
    def work():
        stats = solve(cnf, algorithm=algorithm, structure=structure, timeout=timeout).stats
        return {"per_conflict": (stats.seconds - stats.build_seconds) / max(1, stats.conflicts)}

    return work


def measure(lab):
    cells, once = [], {"once": True, "limit": lab.peer_limit}
    for row in corpus.sample(lab, corpus.rows(family="qg")):
        known = {"every": True, "expected_models": int(row["models"])}
        cells += corpus.searches(lab, [row], [TRAIL, DPLL], once=False, **known)
        cells += corpus.searches(lab, [row], ["peer/sympy"], **known, **once)
        for kind in (Trie, LazyTrie):
            task = Call(own_dpll, (kind, corpus.read(row["path"])), (kind, _TINY))
            keywords = {"question": "own", "expected": row["status"], "cold": True, **once}
            cells.append(lab.cell(row["path"], kind.__name__, task, **keywords))
    for row in corpus.moderate(lab):
        for structure in ("trie-index", "lazy-trie"):
            arguments = corpus.read(row["path"]), "cdcl", structure, lab.pick(3, 0.2)
            task = Call(solving, arguments, (_TINY, "cdcl", structure))
            cells.append(lab.cell(row["path"], structure, task, question="cdcl", once=True))
    for algorithm, name, cnf in _for_lists(lab):
        for kind in (ClauseList, Forwarding):
            task = Call(solving, (cnf, algorithm, kind), (_TINY, algorithm, kind))
            cells.append(lab.cell(f"{algorithm}, {name}", kind.__name__, task, question="list"))
    return lab.run(cells)


def _for_lists(lab):
    if lab.quick:
        return [("dpll", "pigeonhole", _TINY)]
    searched = {
        "quasigroup": families.quasigroup(6, 10),
        "pigeonhole": families.pigeonhole(7),
        "random": families.random_ksat(125, 560),
    }
    resolved = {"pigeonhole": families.pigeonhole(5), "random": families.random_ksat(30, 150)}
    problems = {"dp": resolved, "dpll": searched, "cdcl": searched}
    return [(algorithm, *item) for algorithm, own in problems.items() for item in own.items()]


def report(records, page):
    rows = by_problem(records, question="all")
    page.times("All models of the quasigroup files", rows, [(DPLL, TRAIL), ("sympy", DPLL)])
    page.at_most(f"{DPLL} ÷ {TRAIL}, in total,", total_ratio(rows, DPLL, TRAIL), 2)
    page.at_least(f"SymPy ÷ {DPLL}, in total,", total_ratio(rows, "sympy", DPLL), 20)
    decisions = [sum(row[name]["decisions"] for row in rows.values()) for name in (DPLL, TRAIL)]
    page.figure(f"decisions of {DPLL} and of {TRAIL}", " and ".join(map(str, decisions)))

    rows = by_problem(records, question="own")
    page.times("A user's DPLL, interpreted", rows, [("Trie", "LazyTrie")])
    ended = {problem: row for problem, row in rows.items() if row["LazyTrie"]["seconds"]}
    text = f"a user's DPLL, on the {len(ended)} files that it ends: Trie ÷ LazyTrie"
    page.at_least(f"{text}, in total,", total_ratio(ended, "Trie", "LazyTrie"), 10)
    page.figure(f"{text}, geometric mean", mean_ratio(ended, "Trie", "LazyTrie"))

    ratios = {
        problem: amount(row["lazy-trie"], "per_conflict")
        / amount(row["trie-index"], "per_conflict")
        for problem, row in by_problem(records, question="cdcl").items()
    }
    page.table("cdcl, per conflict", ["problem", "lazy-trie ÷ trie-index"], ratios.items())
    text = "cdcl on lazy-trie ÷ on trie-index, per conflict, geometric mean,"
    page.at_most(text, geometric_mean(ratios.values()), 3)

    rows = by_problem(records, question="list")
    page.times("A subclass that forwards", rows, [("Forwarding", "ClauseList")])
    text = "a subclass that forwards ÷ ClauseList, geometric mean,"
    page.at_most(text, mean_ratio(rows, "Forwarding", "ClauseList"), 1.15)
