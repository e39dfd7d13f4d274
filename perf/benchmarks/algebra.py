"""Each operation of the algebra on each structure, at several sizes."""

import functools
import itertools

from harness.figures import by_problem, mean_ratio
from harness.tasks import Call

from trisat import Trie, families
from trisat._drivers.registry import CLAUSE_SETS, load
from trisat.compare._verdicts import grouped

# Each takes the set and its `Operands`.
OPERATIONS = {
    "from_clauses": lambda s, x: s.from_clauses(x.other_clauses),
    "clauses": lambda s, x: list(s.clauses()),
    "clause_count": lambda s, x: s.clause_count,
    "variables": lambda s, x: s.variables(),
    "units": lambda s, x: s.units(),
    "pure_literals": lambda s, x: s.pure_literals(),
    "merge": lambda s, x: s.merge(x.other),
    "unit_subsume": lambda s, x: s.unit_subsume(x.middle),
    "unit_resolve": lambda s, x: s.unit_resolve(x.middle),
    "set_true": lambda s, x: s.set_true(x.middle),
    "assume": lambda s, x: s.assume(x.tenth),
    "propagate": lambda s, x: s.propagate(),
    "split": lambda s, x: s.split(),
    "eliminate": lambda s, x: s.eliminate(x.middle),
    "equality": lambda s, x: s == x.other,
}
ONLY_ON_TRIE = {
    "minimize": lambda s, x: s.minimize(),
    "disjunction": lambda s, x: s | Trie.from_clauses([[x.middle], x.tenth[:2]]),
    "forget": lambda s, x: s.forget(map(abs, x.tenth[:3])),
}
_trials = itertools.count()


@functools.cache
def _formula(size, seed):
    return list(families.random_ksat(size // 4, size, seed=seed))


class Operands:
    """Random 3-SAT with a few units, on variables that no earlier trial used.

    A trie would otherwise find its nodes made and its results memoised, and do no work.
    """

    def __init__(self, kind, name, size):
        count = size // 4
        base = next(_trials) * count

        def shifted(seed):
            return [[x + base if x > 0 else x - base for x in c] for c in _formula(size, seed)]

        self.middle = base + count // 2
        self.tenth = [(base + v) * (-1) ** (v // 10) for v in range(3, count, 10)]
        self.clauses = shifted(0) + [[base + v] for v in range(7, count, 20)]
        if name in ("from_clauses", "merge"):
            self.other_clauses = shifted(1)
        if name in ("merge", "equality"):
            self.other = kind.from_clauses(self.other_clauses if name == "merge" else self.clauses)


def operation(structure, name, size):
    kind = load(CLAUSE_SETS[structure])
    operands = Operands(kind, name, size)
    built = kind.from_clauses([] if name == "from_clauses" else operands.clauses)
    return functools.partial((OPERATIONS | ONLY_ON_TRIE)[name], built, operands)


def measure(lab):
    return lab.run(
        lab.cell(
            f"{name}, {size:,}",
            structure,
            Call(operation, (structure, name, size), (structure, name, 160)),
            family=name,
            clauses=size,
            once=True,
        )
        for name in OPERATIONS | ONLY_ON_TRIE
        for size in lab.pick((300, 3000, 30_000), (300,))
        for structure in (CLAUSE_SETS if name in OPERATIONS else ["trie"])
    )


def report(records, page):
    pairs = [("trie", "list"), ("trie", "plain-trie")]
    note = "On random 3-SAT, which gives a trie little to share. No result is memoised beforehand."
    page.times("Operation and clauses", by_problem(records), pairs, note)
    shown = ("from_clauses", "merge", "assume", "propagate", "split", "eliminate")
    page.plot("scaling", "scaling", [r for r in records if r["family"] in shown], "clauses")
    for size, own in grouped((r for r in records if r["family"] in OPERATIONS), "clauses").items():
        for a, b in pairs:
            text = f"{size:,} clauses: {a} ÷ {b}, geometric mean of the operations"
            page.figure(text, mean_ratio(by_problem(own), a, b))
