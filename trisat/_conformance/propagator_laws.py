"""What a `Propagator` must do. The engine checks every answer, so each law only has to ask."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from itertools import zip_longest
from random import Random

import attrs

from trisat._api.counting import count
from trisat._api.solving import solve, solve_with
from trisat._conformance.laws import DEEP
from trisat._conformance.running import Formula, Suite, same
from trisat._core.arrays import IntVector, int_vector
from trisat._core.literals import encode
from trisat._core.ordering import normalised
from trisat._core.packed import pack
from trisat._core.propagator import Propagator
from trisat._drivers.options import new_options
from trisat._engine.arena import IRREDUNDANT
from trisat._engine.assignment import NO_CLAUSE
from trisat._engine.propagators.propagator import Propagator as Cursor

_MOST_VARIABLES = 20
_STEPS = 60
# So that a small formula reaches restarts, reduction and vivification.
_INTERVAL_SCALE = 0.01


@attrs.frozen
class Case:
    kind: type[Propagator]
    clauses: Formula
    seed: int

    def cursor(self, clauses: Formula, variable_count: int = _MOST_VARIABLES) -> Cursor:
        options = new_options("cdcl", self.kind)
        monitor = options.new_monitor()
        return options.new_propagator(normalised(pack(clauses)), variable_count, monitor)

    def walk(self, cursor: Cursor, backtracks: bool, learns: bool = False) -> Iterator[None]:
        """Decide at random, one step at a time. A conflict is a dead end, as is a model."""
        chance, assignment = Random(self.seed), cursor.assignment
        codes = range(encode(1), encode(-assignment.variable_count) + 1)
        for _ in range(_STEPS):
            is_false = cursor.propagate() != NO_CLAUSE
            yield
            if not is_false and (open_ := [code for code in codes if assignment.is_open(code)]):
                assignment.decide(chance.choice(open_))
            elif assignment.level == 0 or not backtracks:
                return
            elif learns:
                lemma = int_vector(assignment.negated_decisions(assignment.level).to_list()[::-1])
                cursor.backtrack(assignment.level - 1)
                cursor.learn(lemma, lemma.size)
            else:
                cursor.backtrack(chance.randrange(assignment.level))


def assign(case: Case) -> None:
    list(case.walk(case.cursor(case.clauses), backtracks=False))


def unassign(case: Case) -> None:
    list(case.walk(case.cursor(case.clauses), backtracks=True))


def add_clause(case: Case) -> None:
    """Clauses come with all their literals open, and as lemmas with all but one false."""
    half = len(case.clauses) // 2
    cursor, later = case.cursor(case.clauses[:half]), normalised(pack(case.clauses[half:]))
    for clause in range(later.count()):
        cursor.propagate()
        cursor.add(later.read_codes(clause, IntVector()), IRREDUNDANT)
    list(case.walk(cursor, backtracks=True, learns=True))


def independence(case: Case) -> None:
    """A search may use two propagators at once, so they must share no state."""
    mirrored = [[-literal for literal in clause] for clause in case.clauses]
    cursors = [case.cursor(case.clauses), case.cursor(mirrored)]
    list(zip_longest(*(case.walk(cursor, backtracks=True) for cursor in cursors)))


def depth(case: Case) -> None:
    """Nothing recurses along a clause, or along a chain of implications."""
    chain = [[v, -(v + 1)] for v in range(1, DEEP)]
    for clauses in ([list(range(1, DEEP + 1))], chain):
        cursor = case.cursor(clauses, DEEP)
        for variable in range(1, DEEP):
            cursor.assume(encode(-variable))
        cursor.backtrack(0)


def drivers(case: Case) -> None:
    wanted = solve(case.clauses).satisfiable
    # Simplification would settle so small a formula before the propagator saw it.
    for name, off in (("trail", None), ("backjump", None), ("cdcl", {"simplify": False})):
        options = new_options(name, case.kind, None, off, interval_scale=_INTERVAL_SCALE)
        result = solve_with(case.clauses, options, options.new_monitor())
        same(f"the answer of {name}", bool(result), wanted)
    same("the count", count(case.clauses, structure=case.kind), count(case.clauses))


def _random_clauses(chance: Random) -> Formula:
    variables = range(1, chance.randint(6, _MOST_VARIABLES) + 1)
    lengths = chance.choice(((2, 3, 3), (3,), (3, 4, 5), (1, *[2, 3, 4, 5, 6] * 4)))
    return [
        [chance.choice((v, -v)) for v in chance.sample(variables, chance.choice(lengths))]
        for _ in range(chance.randint(1, 5 * len(variables)))
    ]


CHECKS: dict[str, tuple[Callable[[Case], None], int | None]] = {
    **{
        check.__name__: (check, None)
        for check in (assign, unassign, add_clause, independence, drivers)
    },
    "depth": (depth, 1),
}


def suite(kind: type[Propagator]) -> Suite[Case]:
    return Suite(CHECKS, _random_clauses, partial(Case, kind))
