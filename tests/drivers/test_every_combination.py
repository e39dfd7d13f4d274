import io

import pytest
from hypothesis import given, settings, strategies as st

from trisat import solve
from trisat._drivers.registry import DRIVERS

from support import brute
from support.proofs import refutes
from support.strategies import formulas, literals, random_formula

PAIRS = [(name, s) for name, driver in DRIVERS.items() for s in driver.structures]
PROVING = [(name, s) for name, s in PAIRS if name != "auto"]


def check(result, clauses, assumptions=()):
    units = [[literal] for literal in assumptions]
    assert result.satisfiable == brute.is_satisfiable(clauses + units)
    if result.satisfiable:
        assert [abs(literal) for literal in result.model] == brute.variables_of(clauses + units)
        assert brute.satisfies(result.model, clauses + units)
        assert result.core is None
    else:
        assert result.model is None
        assert set(result.core) <= set(assumptions)
        assert not brute.is_satisfiable(clauses + [[literal] for literal in result.core])


@pytest.mark.parametrize(("algorithm", "structure"), PAIRS)
@settings(max_examples=60)
@given(formulas, st.lists(literals, max_size=2), st.data())
def test_agrees_with_truth_tables(algorithm, structure, clauses, assumptions, data):
    driver = DRIVERS[algorithm]
    techniques = {name: data.draw(st.booleans()) for name in driver.techniques}
    for heuristic in (None, *driver.heuristics):
        options = {"structure": structure, "heuristic": heuristic, "techniques": techniques}
        result = solve(clauses, algorithm=algorithm, assumptions=assumptions, **options)
        check(result, clauses, assumptions)


@pytest.mark.parametrize(("algorithm", "structure"), PROVING)
@settings(max_examples=40)
@given(formulas, st.lists(literals, max_size=2), st.data())
def test_proves_small_formulas(algorithm, structure, clauses, assumptions, data):
    techniques = {name: data.draw(st.booleans()) for name in DRIVERS[algorithm].techniques}
    proof = io.StringIO()
    options = {"structure": structure, "techniques": techniques, "proof": proof}
    result = solve(clauses, algorithm=algorithm, assumptions=assumptions, **options)
    check(result, clauses, assumptions)
    assumed = clauses + [[literal] for literal in assumptions]
    assert refutes(proof.getvalue() + "0\n", assumed) != result.satisfiable


@pytest.mark.parametrize(("algorithm", "structure"), PROVING)
def test_proves_formulas_that_need_search(algorithm, structure):
    refuted, size = 0, (12, 54) if algorithm == "dp" else (30, 125)
    for seed in range(12):
        clauses = [[3 * x for x in c] for c in random_formula(seed, *size, (2, *[3] * 12, 4))]
        proof = io.StringIO()
        # Without subsumption, `dp` takes doubly exponential time.
        techniques = {t: seed % 2 == 0 or t == "subsume" for t in DRIVERS[algorithm].techniques}
        options = {"structure": structure, "techniques": techniques, "proof": proof}
        result = solve(clauses, algorithm=algorithm, **options)
        if result:
            assert brute.satisfies(result.model, clauses)
        else:
            refuted += 1
            assert refutes(proof.getvalue(), clauses)
    assert 0 < refuted < 12
