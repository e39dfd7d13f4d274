import subprocess
import sys

import pytest

from trisat import ClauseSet, Cnf, UsageError
from trisat._drivers.registry import CLAUSE_SETS, load
from trisat.testing import CHECKS, ConformanceError, check_propagator, check_structure

from support import own_parts
from support.own_parts import Occurrences, TwoWatches
from support.plugins import Optimist, Pessimist, Sound


@pytest.mark.parametrize("kind", [*map(load, CLAUSE_SETS.values()), Sound])
def test_sound_structures_pass(kind):
    assert check_structure(kind, cases=100) is None


def recursive_length(clauses):
    return 1 + recursive_length(clauses[1:]) if clauses else 0


def draining(self, other):
    merged, self._clauses = Sound.merge(self, other), ()
    return merged


def with_table(cls, clauses):
    return cls((tuple(Cnf(clauses)), [None] * Cnf(clauses).variable_count)[0])


# For each check, a fault that it alone must be enough to find.
FAULTS = {
    "large_variables": {"from_clauses": classmethod(with_table)},
    "from_clauses": {"clauses": lambda s: (c[::-1] for c in s._clauses)},
    "variables": {"variables": lambda s: Sound.variables(s)[:5]},
    "units": {"units": lambda s: [x for x in Sound.units(s) if x > 0]},
    "pure_literals": {"pure_literals": lambda s: []},
    "to_cnf": {"to_cnf": lambda s: Cnf(s._clauses[:3])},
    "stored_size": {"stored_size": lambda s: None},
    "occurrence_counts": {"occurrence_counts": lambda s: {x: 1 for c in s._clauses for x in c}},
    "first_literal": {"first_literal": lambda s: abs(Sound.first_literal(s))},
    "shortest_clause": {"shortest_clause": lambda s: min(s._clauses, key=len, default=None)},
    "shortest_positive_clause": {"shortest_positive_clause": Sound.shortest_clause},
    "reasons_for": {"reasons_for": lambda s, trail: lambda x: None},
    "bucket_of": {"bucket_of": lambda s, x: s.assume([-x])},
    "minimize": {"minimize": lambda s: s},
    "merge": {"merge": lambda s, other: s},
    "unit_subsume": {"unit_subsume": lambda s, x: s.assume([x])},
    "unit_resolve": {"unit_resolve": lambda s, x: Sound.unit_resolve(s, -x)},
    "assume": {"set_false": lambda s, v: s.set_true(v)},
    "propagate": {"propagate": lambda s: ([], s)},
    "split": {"split": lambda s, v=None: Sound.split(s, v)[::-1]},
    "eliminate": {"eliminate": lambda s, v: s.unit_subsume(v).unit_subsume(-v)},
    "persistence": {"merge": draining},
    "drivers": {"assume": lambda s, xs: Sound.assume(s, [abs(x) for x in xs])},
    "bad_input": {"from_clauses": classmethod(lambda c, x: c(tuple(map(tuple, x))))},
    "depth": {"variables": lambda s: Sound.variables(s)[: recursive_length(Sound.variables(s))]},
}


@pytest.mark.parametrize("check", CHECKS)
def test_each_check_can_fail(check):
    with pytest.raises(ConformanceError, match=f"Faulty fails the check '{check}'") as caught:
        check_structure(type("Faulty", (Sound,), FAULTS[check]), checks=check)
    assert caught.value.check == check


@pytest.mark.parametrize(
    ("reason", "complaint"),
    [(lambda x: (x,) if x else (), "does not imply"), (lambda x: (1, 2, 3), "is no reason")],
)
def test_a_reason_must_be_true_and_must_force_its_literal(reason, complaint):
    faulty = type("Faulty", (Sound,), {"reasons_for": lambda s, trail: reason})
    with pytest.raises(ConformanceError, match=complaint):
        check_structure(faulty, checks="reasons_for")


@pytest.mark.parametrize("kind", [Optimist, Pessimist])
def test_the_example_is_small_and_seeded(kind):
    messages = []
    for _ in range(2):
        with pytest.raises(ConformanceError) as caught:
            check_structure(kind, seed=3)
        messages.append(str(caught.value))
    assert messages[0] == messages[1]
    assert len(caught.value.clauses) <= 2


@pytest.mark.parametrize("options", [{"checks": "speed"}, {"checks": []}, {"cases": 0}])
def test_a_suite_that_would_check_nothing_is_refused(options):
    with pytest.raises(UsageError):
        check_structure(Sound, **options)


class Masks(ClauseSet):
    """A clause is two bit masks."""

    def __init__(self, masks):
        self._masks = masks

    @classmethod
    def from_clauses(cls, clauses):
        pairs = (
            tuple(sum(1 << abs(x) for x in set(c) if x * sign > 0) for sign in (1, -1))
            for c in Cnf(clauses)
        )
        return cls({(p, n) for p, n in pairs if not p & n})

    def clauses(self):
        for p, n in self._masks:
            held = (v for v in range((p | n).bit_length()) if (p | n) >> v & 1)
            yield tuple(v if p >> v & 1 else -v for v in held)


def test_a_bit_mask_is_told_to_declare_its_largest_variable():
    with pytest.raises(ConformanceError, match=r"takes \d+ bytes; .* LARGEST_VARIABLE"):
        check_structure(Masks, checks="units")


@pytest.mark.parametrize("largest", [8, 63, 200])
def test_no_check_goes_beyond_the_largest_variable(largest):
    seen = set()

    class Bounded(Masks):
        LARGEST_VARIABLE = largest

        @classmethod
        def from_clauses(cls, clauses):
            cnf = Cnf(clauses)
            seen.add(cnf.variable_count)
            return super().from_clauses(cnf)

    check_structure(Bounded, cases=25)
    assert max(seen) == largest


@pytest.mark.parametrize("largest", [7, 2**31, "64", None])
def test_a_largest_variable_that_cannot_be_tested_is_refused(largest):
    with pytest.raises(UsageError, match="LARGEST_VARIABLE must be from 8"):
        check_structure(type("Bounded", (Masks,), {"LARGEST_VARIABLE": largest}))


@pytest.mark.parametrize("kind", [Occurrences, TwoWatches])
def test_sound_propagators_pass(kind):
    assert check_propagator(kind, cases=60) is None


class Sharing(Occurrences):
    def __init__(self, clauses, variable_count, false=set()):  # noqa: B006
        super().__init__(clauses, variable_count)
        false.clear()
        self.false = false


class Recursive(Occurrences):
    def assign(self, literal):
        return [c for c in super().assign(literal) if recursive_length(c)]


@pytest.mark.parametrize(
    ("check", "kind"),
    [
        ("assign", own_parts.Eager),
        ("assign", own_parts.Inventive),
        ("assign", own_parts.Shallow),
        ("assign", own_parts.Calm),
        ("unassign", own_parts.Stubborn),
        ("add_clause", own_parts.Unteachable),
        ("independence", Sharing),
        ("depth", Recursive),
    ],
)
def test_a_faulty_propagator_fails_first_where_its_fault_is(check, kind):
    with pytest.raises(ConformanceError, match=f"^{kind.__name__} fails the check") as caught:
        check_propagator(kind, cases=40)
    assert caught.value.check == check
    assert len(caught.value.clauses) <= 4


def test_the_searches_alone_find_a_faulty_propagator():
    with pytest.raises(ConformanceError, match=r"'drivers' on .*Unteachable missed"):
        check_propagator(own_parts.Unteachable, checks="drivers")


def test_each_suite_takes_only_its_own_kind():
    with pytest.raises(UsageError, match=r"subclass of trisat\.Propagator"):
        check_propagator(Sound)
    with pytest.raises(UsageError, match=r"subclass of trisat\.ClauseSet"):
        check_structure(Occurrences)
    with pytest.raises(UsageError, match="checks must be some of assign, "):
        check_propagator(Occurrences, checks="merge")


def test_it_needs_no_test_framework(tmp_path):
    script = (
        "import sys; sys.modules.update(pytest=None, hypothesis=None); import trisat.testing as t;"
        "from trisat import Trie; t.check_structure(Trie, cases=2)"
    )
    assert subprocess.run([sys.executable, "-c", script], cwd=tmp_path).returncode == 0
