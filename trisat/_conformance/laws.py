"""What a `ClauseSet` must do. It may hold any clauses that have the right models, so each law
speaks of models, or of the clauses that the structure itself lists."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from random import Random

import attrs

from trisat._api.enumeration import models
from trisat._api.solving import solve
from trisat._conformance.oracle import VARIABLES, given, random_clauses, random_literal, table
from trisat._core.clause_set import ClauseSet
from trisat._core.errors import InputError
from trisat._drivers.registry import DRIVERS
from trisat._structures.clause_list import ClauseList

# Beyond Python's limit on recursion.
_DEEP = 3000


@attrs.frozen
class Case:
    kind: type[ClauseSet]
    clauses: list[list[int]]
    seed: int

    def build(self) -> ClauseSet:
        return self.kind.from_clauses([list(clause) for clause in self.clauses])

    def literals(self, count: int) -> list[int]:
        chance = Random(self.seed)
        return [random_literal(chance, chance.randint(2, len(VARIABLES))) for _ in range(count)]

    def other_clauses(self) -> list[list[int]]:
        return random_clauses(Random(self.seed))[:4]

    def expect(self, what: str, result: object, wanted: int, without: Iterable[int] = ()) -> None:
        """`result` is a well-formed set of this kind, with these models and not those variables."""
        if not isinstance(result, ClauseSet) or not isinstance(result, self.kind):
            raise AssertionError(f"{what} is a {type(result).__name__}")
        clauses = list(result.clauses())
        for clause in clauses:
            is_sorted = [abs(x) for x in clause] == sorted({abs(x) for x in clause})
            rule = "a tuple sorted by variable, with no variable twice"
            _require(isinstance(clause, tuple) and is_sorted, f"{what} lists {clause}, not {rule}")
        _require(len(set(clauses)) == len(clauses), f"{what} lists a clause twice")
        _require(table(clauses) == wanted, f"{what} is {clauses}, which has the wrong models")
        left = {abs(x) for clause in clauses for x in clause} & set(map(abs, without))
        _require(not left or () in clauses, f"{what} still mentions {sorted(left)}")
        _same(f"{what}.is_empty", result.is_empty, not clauses)
        _same(f"{what}.has_empty_clause", result.has_empty_clause, () in clauses)
        _same(f"{what}.clause_count", result.clause_count, len(clauses))


Check = Callable[[Case], None]


def _require(holds: bool, complaint: str) -> None:
    # Not `assert`, which `python -O` would skip.
    if not holds:
        raise AssertionError(complaint)


def _same(what: str, found: object, wanted: object) -> None:
    _require(found == wanted, f"{what} is {found!r}, not {wanted!r}")


def from_clauses(case: Case) -> None:
    case.expect("the set", case.build(), table(case.clauses))
    lazy = case.kind.from_clauses(iter(clause) for clause in case.clauses)
    case.expect("the set, built from iterators,", lazy, table(case.clauses))
    original = [list(clause) for clause in case.clauses]
    built = case.kind.from_clauses(original)
    _same("the input, after from_clauses,", original, case.clauses)
    for clause in original:
        clause.clear()
    case.expect("the set, once its input is changed,", built, table(case.clauses))


def bad_input(case: Case) -> None:
    for literal in (0, True, 1.5, "1", None, 2**31):
        try:
            case.kind.from_clauses([[2, literal]])  # type: ignore[list-item]
        except InputError:
            continue
        raise AssertionError(f"the literal {literal!r} raises no InputError; Cnf(clauses) would")


def variables(case: Case) -> None:
    built = case.build()
    _same("variables()", built.variables(), sorted({abs(x) for c in built.clauses() for x in c}))


def units(case: Case) -> None:
    built = case.build()
    found, wanted = built.units(), sorted((c[0] for c in built.clauses() if len(c) == 1), key=abs)
    is_right = sorted(found) == sorted(wanted) and found == sorted(found, key=abs)
    _require(is_right, f"units() is {found}, not {wanted}")


def pure_literals(case: Case) -> None:
    built = case.build()
    present = {literal for clause in built.clauses() for literal in clause}
    wanted = sorted((literal for literal in present if -literal not in present), key=abs)
    _same("pure_literals()", built.pure_literals(), wanted)


def merge(case: Case) -> None:
    built, clauses = case.build(), case.other_clauses()
    both = table(case.clauses) & table(clauses)
    other = case.kind.from_clauses(clauses)
    case.expect(f"merge({clauses})", built.merge(other), both)
    case.expect(f"{clauses} & the set", other & built, both)
    case.expect(f"merge(a ClauseList of {clauses})", built & ClauseList.from_clauses(clauses), both)


def unit_subsume(case: Case) -> None:
    built = case.build()
    for literal in case.literals(3):
        kept = table(clause for clause in built.clauses() if literal not in clause)
        case.expect(f"unit_subsume({literal})", built.unit_subsume(literal), kept)


def unit_resolve(case: Case) -> None:
    built = case.build()
    for literal in case.literals(3):
        struck = table([x for x in clause if x != -literal] for clause in built.clauses())
        case.expect(f"unit_resolve({literal})", built.unit_resolve(literal), struck)


def assume(case: Case) -> None:
    built, whole = case.build(), table(case.clauses)
    for count in range(4):
        literals = case.literals(count)
        result = built.assume(iter(literals))
        case.expect(f"assume({literals})", result, given(whole, literals), literals)
    for v in map(abs, case.literals(2)):
        case.expect(f"set_true({v})", built.set_true(v), given(whole, [v]), [v])
        case.expect(f"set_false({v})", built.set_false(v), given(whole, [-v]), [v])


def propagate(case: Case) -> None:
    whole = table(case.clauses)
    literals, rest = case.build().propagate()
    what = f"propagate() gives {literals}, and its rest"
    _require(len(set(map(abs, literals))) == len(literals), f"{literals} has a variable twice")
    _require(whole & ~table([x] for x in literals) == 0, f"{literals} are not all implied")
    case.expect(what, rest, given(whole, literals), literals)
    if not rest.has_empty_clause:
        _require(all(len(clause) > 1 for clause in rest.clauses()), f"{what} has a unit")
        plain, plain_rest = ClauseList.from_clauses(case.clauses).propagate()
        is_complete = not plain_rest.has_empty_clause and set(plain) <= set(literals)
        _require(is_complete, f"{what} hides what the unit rule finds in the clauses as given")


def split(case: Case) -> None:
    built, whole = case.build(), table(case.clauses)
    chosen = abs(case.literals(1)[0])
    for argument, v in [(chosen, chosen), *((None, v) for v in built.variables()[:1])]:
        true, false = built.split(argument)
        case.expect(f"split({argument})[0]", true, given(whole, [v]), [v])
        case.expect(f"split({argument})[1]", false, given(whole, [-v]), [v])


def eliminate(case: Case) -> None:
    built, whole = case.build(), table(case.clauses)
    for v in map(abs, case.literals(3)):
        either = given(whole, [v]) | given(whole, [-v])
        case.expect(f"eliminate({v})", built.eliminate(v), either, [v])


def persistence(case: Case) -> None:
    """Operations on old and new versions, in any order, leave every version as it was."""
    chance = Random(case.seed)
    versions = [(case.build(), table(case.clauses))]
    for step in range(1, 9):
        (old, whole), (other, others) = chance.choice(versions), chance.choice(versions)
        x = random_literal(chance)
        old.propagate(), old.unit_subsume(x), old.unit_resolve(x), old.split(abs(x))
        for answer in (old.units(), old.variables(), old.pure_literals()):
            answer.clear()
        made = [
            (old.assume([x]), given(whole, [x])),
            (old.eliminate(abs(x)), given(whole, [x]) | given(whole, [-x])),
            (old.merge(other), whole & others),
        ]
        versions.append(chance.choice(made))
        for number, (version, wanted) in enumerate(versions):
            case.expect(f"version {number}, after {step} rounds of operations,", version, wanted)
            present = {abs(y) for clause in version.clauses() for y in clause}
            _same(f"variables() of version {number}", version.variables(), sorted(present))


def depth(case: Case) -> None:
    """Nothing recurses along a clause, or along the variables."""
    chain = [[-v, v + 1] for v in range(1, _DEEP)]
    for clauses in ([list(range(1, _DEEP + 1))], chain):
        built = case.kind.from_clauses(clauses)
        _same("the number of variables of a long formula", len(built.variables()), _DEEP)
        for result in (built & built, built.eliminate(_DEEP - 1), built.split(_DEEP)[1]):
            _require(() not in result.clauses(), "a long satisfiable formula became false")
        falsified = built.assume([-_DEEP, *range(1, _DEEP)] if clauses is chain else [])
        _same("has_empty_clause of a long formula", falsified.has_empty_clause, clauses is chain)
        _same("propagate() of a long formula", built.propagate()[0], [])


def drivers(case: Case) -> None:
    chance, whole = Random(case.seed), table(case.clauses)
    for name, driver in DRIVERS.items():
        heuristic = chance.choice(driver.heuristics)
        # Simplification would settle so small a formula before the structure saw it.
        off = {"simplify": False} if "simplify" in driver.techniques else None
        result = solve(
            case.clauses, algorithm=name, structure=case.kind, heuristic=heuristic, techniques=off
        )
        _same(f"the answer of {name} with {heuristic}", bool(result), whole != 0)
        if driver.enumerates:
            found = list(models(case.clauses, algorithm=name, structure=case.kind))
            covered = [table([literal] for literal in model) for model in found]
            _require(sum(covered) == whole, f"{name} lists the wrong models")


# Each check, and the most cases that it needs, if that is few.
CHECKS: dict[str, tuple[Check, int | None]] = {
    **{
        check.__name__: (check, None)
        for check in (
            *(from_clauses, variables, units, pure_literals, merge, unit_subsume, unit_resolve),
            *(assume, propagate, split, eliminate, persistence, drivers),
        )
    },
    "bad_input": (bad_input, 1),
    "depth": (depth, 1),
}
