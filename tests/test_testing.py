import subprocess
import sys

import pytest

from trisat import UsageError
from trisat._drivers.registry import CLAUSE_SETS, load
from trisat.testing import CHECKS, ConformanceError, check_structure

from support.plugins import Optimist, Pessimist, Sound


@pytest.mark.parametrize("kind", [*map(load, CLAUSE_SETS.values()), Sound])
def test_sound_structures_pass(kind):
    assert check_structure(kind, cases=100) is None


def recursive_length(clauses):
    return 1 + recursive_length(clauses[1:]) if clauses else 0


def draining(self, other):
    merged, self._clauses = Sound.merge(self, other), ()
    return merged


# For each check, a fault that it alone must be enough to find.
FAULTS = {
    "from_clauses": {"clauses": lambda s: (c[::-1] for c in s._clauses)},
    "variables": {"variables": lambda s: Sound.variables(s)[:5]},
    "units": {"units": lambda s: [x for x in Sound.units(s) if x > 0]},
    "pure_literals": {"pure_literals": lambda s: []},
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


def test_it_needs_no_test_framework(tmp_path):
    script = (
        "import sys; sys.modules.update(pytest=None, hypothesis=None); import trisat.testing as t;"
        "from trisat import Trie; t.check_structure(Trie, cases=2)"
    )
    assert subprocess.run([sys.executable, "-c", script], cwd=tmp_path).returncode == 0
