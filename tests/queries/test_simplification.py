import pickle

import pytest
from hypothesis import given, strategies as st

from trisat import Cnf, InputError, count, simplify, solve

from support import brute
from support.strategies import VARIABLES, formulas, random_formula, variables


@given(formulas, st.lists(variables, max_size=6))
def test_keeps_the_models_on_the_kept_variables(clauses, keep):
    simplified = simplify(clauses, keep=keep)
    before = brute.all_models(clauses, VARIABLES)
    after = brute.all_models(simplified, VARIABLES)
    assert brute.projected(after, keep) == brute.projected(before, keep)
    assert len(simplified.clauses) <= len(clauses)
    for model in after:
        extended = simplified.extend(model)
        assert brute.satisfies(extended, clauses)
        assert all(literal in extended for literal in model if abs(literal) in keep)


@given(formulas)
def test_leaves_nothing_to_subsume_or_strengthen(clauses):
    sets = [set(clause) for clause in simplify(clauses, keep=VARIABLES)]
    for i, a in enumerate(sets):
        for b in sets[:i] + sets[i + 1 :]:
            assert not a <= b
            assert not any(-x in b and a - {x} <= b for x in a)


def test_models_of_larger_formulas_extend():
    for seed in range(30):
        clauses = random_formula(seed, 60, 130, (2, 3, 3, 4))
        simplified = simplify(clauses)
        result = solve(simplified, algorithm="trail")
        assert result.satisfiable == solve(clauses, algorithm="trail").satisfiable
        assert len(brute.variables_of(simplified)) < 60
        if result:
            assert brute.satisfies(simplified.extend(result.model), clauses)


def test_keeps_the_projection_of_a_cnf():
    cnf = Cnf([[1, 2], [-2, 3], [-3, 4]], variable_count=5, projection=[1, 4])
    simplified = simplify(cnf)
    assert simplified.cnf == Cnf([[1, 4]], variable_count=5, projection=[1, 4])
    assert count(simplified.cnf) == count(cnf) == 3
    assert pickle.loads(pickle.dumps(simplified)).extend([-1, 4]) == [-1, 2, 3, 4, -5]


def test_refuses_to_extend_what_is_no_model():
    with pytest.raises(InputError, match=r"clause \[1, 3\] is false"):
        simplify([[1, 2], [-2, 3]], keep=[1, 3]).extend([-1, -3])
