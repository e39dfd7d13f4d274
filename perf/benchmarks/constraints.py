"""Constraints against PySAT's encodings and CryptoMiniSat; and `mus` against MUSx."""

import random
from functools import partial

from harness import corpus
from harness.figures import by_problem, mean_ratio, ratio, seconds, total_ratio
from harness.lab import newest_peer
from harness.tasks import Call, answer

import trisat
from trisat import Cnf, families
from trisat._core.constraint import Linear, Parity
from trisat._trie.thresholds import Sum
from trisat.compare._instances import new_instance
from trisat.constraints import at_least, at_most, exactly

NEEDS = ("corpus", "pysat", "pycryptosat", "pindakaas")
OURS, THEIRS = "trisat", "peer"
_ENCODINGS = ("seqcounter", "sortnetwrk", "cardnetwrk", "totalizer", "mtotalizer", "kmtotalizer")
_TINY = Cnf([[1], [-1]], constraints=[Linear((1, 2, 3), (1, 1, 1), 2, 2)])


def counting(n):
    return lambda: {"models": trisat.count(exactly(range(1, n + 1), n // 2))}


def clashing(n):
    chance = random.Random(0)
    literals = [chance.choice((v, -v)) for v in chance.sample(range(1, 10**6), n)]
    bounds = partial(at_most, literals, n // 2 - 1), partial(at_least, literals, n // 2)
    return lambda: answer(trisat.solve(bounds[0]() & bounds[1]()).satisfiable)


def building(who, n, bound):
    from pysat.card import CardEnc, EncType

    literals = list(range(1, n + 1))
    if who == OURS:
        return partial(at_most, literals, bound)
    return partial(CardEnc.atmost, literals, bound, encoding=EncType.seqcounter)


def solving(cnf):
    return lambda: answer(trisat.solve(cnf).satisfiable)


def encoding(cnf, name):
    """The peer is handed each constraint in normal form, and a plain clause as a clause."""
    from pysat.card import CardEnc, EncType
    from pysat.pb import PBEnc
    from pysat.solvers import Solver

    clauses, bounds, cadical = cnf.clauses.copy(), [], newest_peer("cadical")
    for terms in map(Sum, cnf.constraints):
        for _ in range(2):
            if terms.most == terms.total - 1:
                clauses.append([-literal for literal in terms.literals])
            elif terms.most < terms.total:
                bounds.append((terms.literals, terms.weights, terms.most))
            terms.negate()

    def work():
        top = cnf.variable_count
        with Solver(name=cadical, bootstrap_with=clauses) as solver:
            for literals, weights, bound in bounds:
                if max(weights) == 1:
                    made = CardEnc.atmost(literals, bound, top, encoding=getattr(EncType, name))
                else:
                    made = PBEnc.atmost(literals, weights, bound, top)
                top = max(top, made.nv)
                solver.append_formula(made.clauses)
            return answer(solver.solve())

    return work


def cryptominisat(cnf):
    from pycryptosat import Solver

    clauses, rows = cnf.clauses.copy(), [each.row() for each in cnf.constraints]

    def work():
        solver = Solver()
        solver.add_clauses(clauses)
        for row in rows:
            solver.add_xor_clause(*row)
        return answer(solver.solve()[0])

    return work


def explaining(who, cnf):
    from pysat.examples.musx import MUSX
    from pysat.formula import WCNF

    clauses, formula = cnf.clauses.copy(), WCNF()
    for clause in clauses:
        formula.append(clause, weight=1)

    def theirs():
        with MUSX(formula, verbosity=0) as tool:
            return tool.compute()

    return partial(trisat.mus, clauses) if who == OURS else theirs


def measure(lab):
    cell = partial(lab.cell, limit=lab.peer_limit, cold=True)
    holes, n = lab.pick((9, 100), (5, 10))
    yardstick = new_instance("yardstick", families.pigeonhole(holes))
    cells = [
        lab.search(yardstick, "peer/minisat22", part="yardstick"),
        cell(f"count exactly {n} of {2 * n}", OURS, Call(counting, (2 * n,), (30,)), part="tries"),
        cell(f"clash on {3 * n} literals", OURS, Call(clashing, (3 * n,), (30,)), part="tries"),
    ]
    for size in lab.pick(
        [(1000, 1), (1000, 50), (1000, 500), (10_000, 1), (10_000, 100)], [(50, 5)]
    ):
        for who in (OURS, THEIRS):
            task = Call(building, (who, *size), (who, 5, 2))
            cells.append(cell("{1} of {0}".format(*size), who, task, part="building"))
    for row in corpus.sample(lab, corpus.rows("constraints.tsv")):
        cnf = corpus.read(row["path"])
        if isinstance(cnf.constraints[0], Parity):
            part, tasks = "xor", {THEIRS: Call(cryptominisat, (cnf,))}
        else:
            names = lab.pick(_ENCODINGS, _ENCODINGS[:1])
            part, tasks = "linear", {e: Call(encoding, (cnf, e), (_TINY, e)) for e in names}
        for who, task in ({OURS: Call(solving, (cnf,), (_TINY,))} | tasks).items():
            cells.append(cell(row["path"], who, task, part=part, expected=row["status"], once=True))
    for row in corpus.sample(lab, [r for r in corpus.rows("mus.tsv") if ".gcnf" not in r["path"]]):
        for who in (OURS, THEIRS):
            task = Call(explaining, (who, corpus.read(row["path"])), (who, _TINY))
            cells.append(cell(row["path"], who, task, part="mus"))
    return lab.run(cells)


def report(records, page):
    yardstick = next(record for record in records if record["part"] == "yardstick")
    for problem, row in by_problem(records, part="tries").items():
        page.at_most(f"{problem} ÷ MiniSat on pigeonhole", ratio(row[OURS], yardstick), 1)
    parts = {name: by_problem(records, part=name) for name in ("building", "linear", "xor", "mus")}
    for name, rows in parts.items():
        if rows:
            page.times(name, rows)
    for problem, row in parts["building"].items():
        page.at_most(f"building at most {problem} ÷ CardEnc", ratio(row[OURS], row[THEIRS]), 1)
    for row in parts["linear"].values():
        peers = [record for who, record in row.items() if who != OURS]
        row[THEIRS] = min(peers, key=lambda record: seconds(record).high)
    if parts["linear"]:
        text = "cardinality and OPB files ÷ the best encoding of each on CaDiCaL, geometric mean,"
        page.at_most(text, mean_ratio(parts["linear"], OURS, THEIRS), 1.5)
    if parts["xor"]:
        text = "XOR files ÷ CryptoMiniSat, geometric mean,"
        page.at_most(text, mean_ratio(parts["xor"], OURS, THEIRS), 3)
    if parts["mus"]:
        page.at_most("mus ÷ MUSx, in total,", total_ratio(parts["mus"], OURS, THEIRS), 0.5)
