"""What a `ClauseSet` must do. It may hold any clauses that have the right models, so each law
speaks of models, or of the clauses that the structure itself lists."""

from __future__ import annotations

import tracemalloc
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import permutations
from random import Random

import attrs

from trisat._api.enumeration import models
from trisat._api.solving import solve
from trisat._conformance.oracle import VARIABLE_COUNT, Oracle
from trisat._conformance.running import Suite, require, same
from trisat._core.clause_set import ClauseSet
from trisat._core.cnf import Clause, Cnf
from trisat._core.errors import InputError, UsageError
from trisat._core.literals import MAX_VARIABLE, encode
from trisat._drivers.registry import DRIVERS
from trisat._structures.clause_list import ClauseList

# Beyond Python's limit on recursion.
DEEP = 3000
# Large enough to show in a bit mask, and small enough to do no harm there.
_FAR = 1 << 22


@attrs.frozen
class Case:
    kind: type[ClauseSet]
    oracle: Oracle
    clauses: list[list[int]]
    seed: int

    def build(self) -> ClauseSet:
        return self.kind.from_clauses([list(clause) for clause in self.clauses])

    def versions(self) -> Iterator[tuple[str, ClauseSet, list[Clause]]]:
        """Sets to question, each with its name and clauses. A lazy one differs once derived."""
        built, literals = self.build(), self.literals(2)
        # These shrink with the formula, so that a complaint stays short.
        more = self.other_clauses()[: len(self.clauses) // 2]
        assumed = built.assume(literals)
        yield "", built, list(built.clauses())
        yield f"assume({literals}).", assumed, list(assumed.clauses())
        merged = assumed.merge(self.kind.from_clauses(more))
        yield f"assume({literals}).merge({more}).", merged, list(merged.clauses())

    def literals(self, count: int) -> list[int]:
        chance = Random(self.seed)
        pick = self.oracle.random_literal
        return [pick(chance, chance.randint(2, VARIABLE_COUNT)) for _ in range(count)]

    def other_clauses(self) -> list[list[int]]:
        return self.oracle.random_clauses(Random(self.seed))[:4]

    def table(self, clauses: Iterable[Iterable[int]]) -> int:
        return self.oracle.table(clauses)

    def given(self, models: int, literals: Iterable[int]) -> int:
        return self.oracle.given(models, literals)

    def expect(self, what: str, result: object, wanted: int, without: Iterable[int] = ()) -> None:
        """`result` is a well-formed set of this kind, with these models and not those variables."""
        if not isinstance(result, ClauseSet) or not isinstance(result, self.kind):
            raise AssertionError(f"{what} is a {type(result).__name__}")
        clauses = list(result.clauses())
        for clause in clauses:
            is_sorted = [abs(x) for x in clause] == sorted({abs(x) for x in clause})
            rule = "a tuple sorted by variable, with no variable twice"
            require(isinstance(clause, tuple) and is_sorted, f"{what} lists {clause}, not {rule}")
        require(len(set(clauses)) == len(clauses), f"{what} lists a clause twice")
        require(self.table(clauses) == wanted, f"{what} is {clauses}, which has the wrong models")
        left = {abs(x) for clause in clauses for x in clause} & set(map(abs, without))
        require(not left or () in clauses, f"{what} still mentions {sorted(left)}")
        same(f"{what}.is_empty", result.is_empty, not clauses)
        same(f"{what}.has_empty_clause", result.has_empty_clause, () in clauses)
        same(f"{what}.clause_count", result.clause_count, len(clauses))


Check = Callable[[Case], None]


def large_variables(case: Case) -> None:
    """Memory follows the variables that occur, unless the structure has set a bound on them."""
    if case.oracle.variables[-1] < _FAR:
        return
    advice = "if its variables are bounded, give the class a LARGEST_VARIABLE"
    try:
        # The lesser of two, since a table that all sets share may happen to grow.
        size = min(_peak_bytes(lambda: case.kind.from_clauses([[1, -_FAR]])) for _ in range(2))
    except Exception as error:
        raise AssertionError(f"the variable {_FAR} raises {error!r}; {advice}") from error
    require(size < _FAR // 16, f"a clause with the variable {_FAR} takes {size} bytes; {advice}")


def _peak_bytes(work: Callable[[], object]) -> int:
    was_tracing = tracemalloc.is_tracing()
    tracemalloc.start()
    try:
        tracemalloc.reset_peak()
        before = tracemalloc.get_traced_memory()[0]
        work()
        return tracemalloc.get_traced_memory()[1] - before
    finally:
        if not was_tracing:
            tracemalloc.stop()


def from_clauses(case: Case) -> None:
    case.expect("the set", case.build(), case.table(case.clauses))
    lazy = case.kind.from_clauses(iter(clause) for clause in case.clauses)
    case.expect("the set, built from iterators,", lazy, case.table(case.clauses))
    original = [list(clause) for clause in case.clauses]
    built = case.kind.from_clauses(original)
    same("the input, after from_clauses,", original, case.clauses)
    for clause in original:
        clause.clear()
    case.expect("the set, once its input is changed,", built, case.table(case.clauses))


def bad_input(case: Case) -> None:
    for literal in (0, True, 1.5, "1", None, 2**31):
        try:
            case.kind.from_clauses([[2, literal]])  # type: ignore[list-item]
        except InputError:
            continue
        raise AssertionError(f"the literal {literal!r} raises no InputError; Cnf(clauses) would")


def to_cnf(case: Case) -> None:
    for name, version, clauses in case.versions():
        cnf = version.to_cnf()
        require(isinstance(cnf, Cnf), f"{name}to_cnf() is a {type(cnf).__name__}")
        same(f"{name}to_cnf(), sorted,", sorted(map(tuple, cnf)), sorted(clauses))


def stored_size(case: Case) -> None:
    for name, version, _ in case.versions():
        size = version.stored_size()
        require(type(size) is int and size >= 0, f"{name}stored_size() is {size!r}, not a count")


def variables(case: Case) -> None:
    for name, version, clauses in case.versions():
        wanted = sorted({abs(literal) for clause in clauses for literal in clause})
        same(f"{name}variables()", version.variables(), wanted)


def units(case: Case) -> None:
    for name, version, clauses in case.versions():
        found, wanted = version.units(), sorted((c[0] for c in clauses if len(c) == 1), key=abs)
        is_right = sorted(found) == sorted(wanted) and found == sorted(found, key=abs)
        require(is_right, f"{name}units() is {found}, not {wanted}")


def pure_literals(case: Case) -> None:
    for name, version, clauses in case.versions():
        present = {literal for clause in clauses for literal in clause}
        wanted = sorted((literal for literal in present if -literal not in present), key=abs)
        same(f"{name}pure_literals()", version.pure_literals(), wanted)


def occurrence_counts(case: Case) -> None:
    for name, version, clauses in case.versions():
        wanted = Counter(literal for clause in clauses for literal in clause)
        same(f"{name}occurrence_counts()", dict(version.occurrence_counts()), dict(wanted))


def first_literal(case: Case) -> None:
    for name, version, clauses in case.versions():
        wanted = min((literal for clause in clauses for literal in clause), key=encode, default=0)
        same(f"{name}first_literal()", version.first_literal(), wanted)


def shortest_clause(case: Case) -> None:
    for name, version, clauses in case.versions():
        same(f"{name}shortest_clause()", version.shortest_clause(), _shortest(clauses))


def shortest_positive_clause(case: Case) -> None:
    for name, version, clauses in case.versions():
        wanted = _shortest(c for c in clauses if all(literal > 0 for literal in c))
        same(f"{name}shortest_positive_clause()", version.shortest_positive_clause(), wanted)


def _shortest(clauses: Iterable[Clause]) -> Clause | None:
    return min(clauses, key=lambda clause: (len(clause), [*map(encode, clause)]), default=None)


def reasons_for(case: Case) -> None:
    """A reason may be any clause that the set implies, but one of its own must not be missed."""
    trail = list({abs(literal): literal for literal in case.literals(8)}.values())
    for name, version, clauses in case.versions():
        reason_for = version.reasons_for(iter(trail))
        for place, literal in enumerate([*trail, 0]):
            false, left = {-x for x in trail[:place]}, {literal} - {0}
            reason = reason_for(literal)
            what = f"{name}reasons_for({trail})({literal}) is {reason}"
            if reason is None:
                missed = [clause for clause in clauses if set(clause) - false == left]
                require(not missed, f"{what}, and not one of {missed}")
            else:
                require(set(reason) - false == left, f"{what}, which is no reason")
                is_implied = case.table(clauses) & ~case.table([reason]) == 0
                require(is_implied, f"{what}, which the set does not imply")


def merge(case: Case) -> None:
    built, clauses = case.build(), case.other_clauses()
    both = case.table(case.clauses) & case.table(clauses)
    other = case.kind.from_clauses(clauses)
    case.expect(f"merge({clauses})", built.merge(other), both)
    case.expect(f"{clauses} & the set", other & built, both)
    case.expect(f"merge(a ClauseList of {clauses})", built & ClauseList.from_clauses(clauses), both)


def unit_subsume(case: Case) -> None:
    built = case.build()
    for literal in case.literals(3):
        kept = case.table(clause for clause in built.clauses() if literal not in clause)
        case.expect(f"unit_subsume({literal})", built.unit_subsume(literal), kept)


def unit_resolve(case: Case) -> None:
    built = case.build()
    for literal in case.literals(3):
        struck = case.table([x for x in clause if x != -literal] for clause in built.clauses())
        case.expect(f"unit_resolve({literal})", built.unit_resolve(literal), struck)


def assume(case: Case) -> None:
    built, whole = case.build(), case.table(case.clauses)
    for count in range(4):
        literals = case.literals(count)
        result = built.assume(iter(literals))
        case.expect(f"assume({literals})", result, case.given(whole, literals), literals)
    for v in map(abs, case.literals(2)):
        case.expect(f"set_true({v})", built.set_true(v), case.given(whole, [v]), [v])
        case.expect(f"set_false({v})", built.set_false(v), case.given(whole, [-v]), [v])


def propagate(case: Case) -> None:
    whole = case.table(case.clauses)
    literals, rest = case.build().propagate()
    what = f"propagate() gives {literals}, and its rest"
    require(len(set(map(abs, literals))) == len(literals), f"{literals} has a variable twice")
    require(whole & ~case.table([x] for x in literals) == 0, f"{literals} are not all implied")
    case.expect(what, rest, case.given(whole, literals), literals)
    if not rest.has_empty_clause:
        require(all(len(clause) > 1 for clause in rest.clauses()), f"{what} has a unit")
        plain, plain_rest = ClauseList.from_clauses(case.clauses).propagate()
        is_complete = not plain_rest.has_empty_clause and set(plain) <= set(literals)
        require(is_complete, f"{what} hides what the unit rule finds in the clauses as given")


def split(case: Case) -> None:
    built, whole = case.build(), case.table(case.clauses)
    chosen = abs(case.literals(1)[0])
    for argument, v in [(chosen, chosen), *((None, v) for v in built.variables()[:1])]:
        true, false = built.split(argument)
        case.expect(f"split({argument})[0]", true, case.given(whole, [v]), [v])
        case.expect(f"split({argument})[1]", false, case.given(whole, [-v]), [v])


def eliminate(case: Case) -> None:
    built, whole = case.build(), case.table(case.clauses)
    for v in map(abs, case.literals(3)):
        either = case.given(whole, [v]) | case.given(whole, [-v])
        case.expect(f"eliminate({v})", built.eliminate(v), either, [v])


def bucket_of(case: Case) -> None:
    for name, version, clauses in case.versions():
        for literal in case.literals(3):
            wanted = case.table(set(c) - {literal} for c in clauses if literal in c)
            case.expect(
                f"{name}bucket_of({literal})", version.bucket_of(literal), wanted, [literal]
            )


def minimize(case: Case) -> None:
    for name, version, clauses in case.versions():
        result = version.minimize()
        case.expect(f"{name}minimize()", result, case.table(clauses))
        for short, long in permutations(result.clauses(), 2):
            require(not set(short) <= set(long), f"{name}minimize() keeps {long} beside {short}")


def persistence(case: Case) -> None:
    """Operations on old and new versions, in any order, leave every version as it was."""
    chance = Random(case.seed)
    versions = [(case.build(), case.table(case.clauses))]
    for step in range(1, 9):
        (old, whole), (other, others) = chance.choice(versions), chance.choice(versions)
        x = case.oracle.random_literal(chance)
        old.propagate(), old.unit_subsume(x), old.unit_resolve(x), old.split(abs(x))
        for answer in (old.units(), old.variables(), old.pure_literals()):
            answer.clear()
        made = [
            (old.assume([x]), case.given(whole, [x])),
            (old.eliminate(abs(x)), case.given(whole, [x]) | case.given(whole, [-x])),
            (old.merge(other), whole & others),
        ]
        versions.append(chance.choice(made))
        for number, (version, wanted) in enumerate(versions):
            case.expect(f"version {number}, after {step} rounds of operations,", version, wanted)
            present = {abs(y) for clause in version.clauses() for y in clause}
            same(f"variables() of version {number}", version.variables(), sorted(present))


def depth(case: Case) -> None:
    """Nothing recurses along a clause, or along the variables."""
    deep = min(DEEP, case.oracle.variables[-1])
    chain = [[-v, v + 1] for v in range(1, deep)]
    for clauses in ([list(range(1, deep + 1))], chain):
        built = case.kind.from_clauses(clauses)
        same("the number of variables of a long formula", len(built.variables()), deep)
        for result in (built & built, built.eliminate(deep - 1), built.split(deep)[1]):
            require(() not in result.clauses(), "a long satisfiable formula became false")
        falsified = built.assume([-deep, *range(1, deep)] if clauses is chain else [])
        same("has_empty_clause of a long formula", falsified.has_empty_clause, clauses is chain)
        same("propagate() of a long formula", built.propagate()[0], [])


def drivers(case: Case) -> None:
    chance, whole = Random(case.seed), case.table(case.clauses)
    for name, driver in DRIVERS.items():
        heuristic = chance.choice([None, *driver.heuristics])
        # Simplification would settle so small a formula before the structure saw it.
        off = {"simplify": False} if "simplify" in driver.techniques else None
        result = solve(
            case.clauses, algorithm=name, structure=case.kind, heuristic=heuristic, techniques=off
        )
        same(f"the answer of {name} with the heuristic {heuristic}", bool(result), whole != 0)
        if driver.enumerates:
            found = list(models(case.clauses, algorithm=name, structure=case.kind))
            covered = [case.table([literal] for literal in model) for model in found]
            require(sum(covered) == whole, f"{name} lists the wrong models")


CHECKS: dict[str, tuple[Check, int | None]] = {
    "large_variables": (large_variables, 1),
    **{
        check.__name__: (check, None)
        for check in (
            *(from_clauses, to_cnf, stored_size, variables, units, pure_literals),
            *(occurrence_counts, first_literal, shortest_clause, shortest_positive_clause),
            *(merge, unit_subsume, unit_resolve, assume, propagate, split, eliminate),
            *(bucket_of, minimize, reasons_for, persistence, drivers),
        )
    },
    "bad_input": (bad_input, 1),
    "depth": (depth, 1),
}


def suite(kind: type[ClauseSet]) -> Suite[Case]:
    largest = getattr(kind, "LARGEST_VARIABLE", MAX_VARIABLE)
    if type(largest) is not int or not VARIABLE_COUNT <= largest <= MAX_VARIABLE:
        raise UsageError(
            f"{kind.__name__}.LARGEST_VARIABLE must be from {VARIABLE_COUNT} to {MAX_VARIABLE}, "
            f"not {largest!r}"
        )
    oracle = Oracle.up_to(largest)
    return Suite(CHECKS, oracle.random_clauses, partial(Case, kind, oracle))
