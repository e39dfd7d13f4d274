import pytest
from hypothesis import given, strategies as st

from trisat import (
    ClauseList,
    End,
    InputError,
    TimeLimitError,
    Trie,
    entails,
    equivalent,
    families,
    prime_implicates,
)
from trisat._queries import entailment

from support import brute
from support.strategies import VARIABLES, formulas, literals, random_formula
from support.symbolic import at_least, parity


@given(formulas, st.lists(literals, max_size=3))
def test_entails_agrees_with_truth_tables(clauses, clause):
    models = brute.all_models(clauses, VARIABLES)
    assert entails(clauses, clause) == all(brute.satisfies(m, [clause]) for m in models)


@pytest.mark.parametrize("few", [0, 10**6], ids=["each", "all at once"])
@given(formulas, formulas, st.integers(0, 30))
def test_equivalent_agrees_with_truth_tables(few, x, other, left_out):
    primes = list(prime_implicates(x).clauses())
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(entailment, "_FEW_CLAUSES", few)
        for y in (other, primes, x[:left_out] + x[left_out + 1 :], x + other[:1]):
            same = brute.all_models(x, VARIABLES) == brute.all_models(y, VARIABLES)
            assert equivalent(x, y) == equivalent(ClauseList.from_clauses(y), iter(x)) == same


def test_huge_tries_are_not_listed():
    most = at_least(55, range(1, 111))
    assert most.clause_count > 10**30
    assert entails(most, range(55, 111))
    assert not entails(most, range(56, 111))
    assert not equivalent(most, at_least(56, range(1, 111)))

    on, odd = Trie.from_clauses([[50]]), parity(range(1, 103))
    others = [v for v in range(1, 103) if v != 50]
    assert equivalent(odd & on, parity(others, odd=False) & on)
    assert not equivalent(odd & on, parity(others) & on)


def test_large_formulas_that_differ_in_many_clauses():
    chain = [[-v, v + 1] for v in range(1, 6000)]
    shortcuts = [[-v, v + 3] for v in range(1, 5900, 2)]
    assert equivalent(chain, shortcuts + chain)
    assert not equivalent(chain, [*shortcuts, *chain, [-5999, 5990]])


def test_a_hard_formula_equals_its_reordering_without_search():
    clauses = random_formula(0, 2000, 8520)
    assert equivalent(clauses, [clause[::-1] for clause in reversed(clauses)], timeout=60)


def test_elimination_helps():
    assert equivalent(families.tseitin(80), End(), timeout=120)


def test_the_largest_variables_leave_room_for_auxiliary_ones():
    top = 2**31 - 2
    assert equivalent([[1, top], [-1, top]], [[top], [top, 5]])
    assert equivalent([[-1, 2], [-2, top]], [[-1, 2], [-2, top], [-1, top]])


def test_an_unknown_answer_raises():
    hard = random_formula(0, 600, 2700)
    with pytest.raises(TimeLimitError):
        entails(hard, [1], timeout=0.2)
    with pytest.raises(TimeLimitError):
        equivalent(hard, [[]], timeout=0.2)


def test_a_bad_clause_is_named():
    with pytest.raises(InputError, match="the clause"):
        entails([[1]], [[1]])
