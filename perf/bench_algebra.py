"""Time each operation of the algebra on random 3-SAT, which gives a trie little to share."""

import functools
import itertools
import random
from time import perf_counter

from harness.scripts import Script

from trisat import ClauseSet, families
from trisat._drivers.registry import CLAUSE_SETS, load

CLAUSES = {"small": 300, "medium": 3000, "large": 30_000}


def settled(*sets):
    """Ask what a driver asks next, so that a lazy structure cannot put its work off the clock."""
    return [s.has_empty_clause or s.is_empty for s in sets]


# Each takes the set and its `Operands`.
OPERATIONS = {
    "from_clauses": lambda s, x: settled(s.from_clauses(x.other_clauses)),
    "clauses": lambda s, x: list(s.clauses()),
    "clause_count": lambda s, x: s.clause_count,
    "variables": lambda s, x: s.variables(),
    "units": lambda s, x: s.units(),
    "pure_literals": lambda s, x: s.pure_literals(),
    "merge": lambda s, x: settled(s.merge(x.other)),
    "unit_subsume": lambda s, x: settled(s.unit_subsume(x.middle)),
    "unit_resolve": lambda s, x: settled(s.unit_resolve(x.middle)),
    "set_true": lambda s, x: settled(s.set_true(x.middle)),
    "set_false": lambda s, x: settled(s.set_false(x.middle)),
    "assume": lambda s, x: settled(s.assume(x.tenth)),
    "first_assume": lambda s, x: settled(s.assume(x.tenth)),
    "assume_propagate": lambda s, x: settled(s.assume(x.tenth).propagate()[1]),
    "split": lambda s, x: settled(*s.split()),
    "eliminate": lambda s, x: settled(s.eliminate(x.middle)),
    "minimize": lambda s, x: settled(s.minimize()),
    "equality": lambda s, x: s == x.other,
    "disjunction": lambda s, x: settled(s | s.from_clauses([[x.middle], x.tenth[:2]])),
    "forget": lambda s, x: settled(s.forget(map(abs, x.tenth[:3]))),
}
# Operations outside the interface, each with the method that a structure must define for it.
OPTIONAL = {"equality": "__eq__", "disjunction": "__or__", "forget": "forget"}
_trials = itertools.count()


@functools.cache
def _formula(size, seed):
    """Making every variable true satisfies it, so no operation is cut short by a conflict."""
    drawn = families.random_ksat(size // 4, 2 * size, seed=seed)
    return [clause for clause in drawn if max(clause) > 0][:size]


class Operands:
    """A formula whose signs are flipped anew for each trial.

    A trie would otherwise find its nodes made and its results memoised, and do no work.
    """

    def __init__(self, kind, name, size):
        count = size // 4
        sign = random.Random(next(_trials)).choices((1, -1), k=count + 1)

        def flipped(clauses):
            return [[x * sign[abs(x)] for x in clause] for clause in clauses]

        self.middle, self.last = count // 2, count
        self.tenth = [v * sign[v] for v in range(3, count, 10)]
        # Only where they are the subject: an index may propagate them while it is being built.
        units = [[v] for v in range(7, count, 20)] if name == "units" else []
        self.clauses = flipped(_formula(size, 0) + units)
        if name in ("from_clauses", "merge"):
            self.other_clauses = flipped(_formula(size, 1))
        if name in ("merge", "equality"):
            self.other = kind.from_clauses(self.other_clauses if name == "merge" else self.clauses)
            settled(self.other)


def trial(kind, name, size):
    operands = Operands(kind, name, size)
    built = kind.from_clauses([] if name == "from_clauses" else operands.clauses)
    if name != "first_assume":
        # A structure may build an index when it is first used. Only one benchmark pays for that.
        settled(built.set_true(operands.last))
    started = perf_counter()
    OPERATIONS[name](built, operands)
    return perf_counter() - started


def timed(loops, kind, name, size, min_time):
    """Each loop is the mean of the trials that fill `min_time`, with their untimed operands.

    Left to calibrate, pyperf would build a million operands for an operation of 100 ns.
    """
    total = 0.0
    for _ in range(loops):
        end, times = perf_counter() + min_time, []
        while not times or perf_counter() < end:
            times.append(trial(kind, name, size))
        total += sum(times) / len(times)
    return max(total, 1e-9)


def is_offered(kind, name):
    return name not in OPTIONAL or any(OPTIONAL[name] in vars(base) for base in kind.__mro__[:-1])


def main():
    script = Script(__doc__, OPERATIONS, CLAUSES, loops=1)
    kind = (
        load(CLAUSE_SETS[script.structure]) if script.structure in CLAUSE_SETS else script.structure
    )
    if not (isinstance(kind, type) and issubclass(kind, ClauseSet)):
        script.refuse(f"{script.args.structure} is not a clause set, so it has no algebra")
    size, min_time = CLAUSES[script.args.size], script.args.min_time
    for name in script.chosen([name for name in OPERATIONS if is_offered(kind, name)]):
        script.runner.bench_time_func(f"{name}/{size}", timed, kind, name, size, min_time)


if __name__ == "__main__":
    main()
