from itertools import islice, product

import pytest
from hypothesis import given

from trisat import (
    ClauseList,
    Cnf,
    End,
    InputError,
    Nil,
    PlainTrie,
    TimeLimitError,
    Trie,
    families,
    prime_implicants,
    prime_implicates,
    solve,
)
from trisat._drivers.problem import new_problem
from trisat._queries import primes
from trisat._queries.implicant_search import implicants_by_search

from support import brute
from support.strategies import formulas, random_formula
from support.symbolic import at_least, parity


def minimal(variables, holds):
    """The minimal sets of literals for which `holds`, a monotone test, is true."""
    choices = product(*[((), (v,), (-v,)) for v in variables])
    good = {literals for choice in choices if holds(literals := sum(choice, ()))}
    return {c for c in good if not any(c[:i] + c[i + 1 :] in good for i in range(len(c)))}


def implicates_of(clauses):
    models = [set(model) for model in brute.all_models(clauses)]
    return minimal(brute.variables_of(clauses), lambda c: all(m.intersection(c) for m in models))


def implicants_of(clauses):
    variables = brute.variables_of(clauses)
    others = [set(m) for m in brute.valuations(variables) if not brute.satisfies(m, clauses)]
    return minimal(variables, lambda term: not any(other.issuperset(term) for other in others))


@given(formulas)
def test_implicates_agree_with_truth_tables(clauses):
    assert set(prime_implicates(clauses).clauses()) == implicates_of(clauses)


@given(formulas)
def test_implicants_agree_with_truth_tables_by_either_method(clauses):
    expected = sorted(implicants_of(clauses))
    assert sorted(prime_implicants(clauses)) == expected
    assert sorted(implicants_by_search(new_problem(clauses))) == expected


@given(formulas)
def test_the_route_through_the_implicants_gives_the_same_implicates(clauses):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(primes._Tison, "run", lambda self: None)
        assert set(prime_implicates(clauses).clauses()) == implicates_of(clauses)


def test_a_change_of_method_midway_repeats_and_loses_nothing(monkeypatch):
    clauses = random_formula(4, 26, 70)
    monkeypatch.setattr(primes, "_FIRST_ALLOWANCE", 10**12)
    at_once = list(prime_implicants(clauses))
    monkeypatch.setattr(primes, "_FIRST_ALLOWANCE", 1)
    by_turns = list(prime_implicants(clauses))
    assert by_turns != at_once
    assert sorted(by_turns) == sorted(at_once)


@pytest.mark.parametrize(
    "kind", [iter, Cnf, Trie.from_clauses, PlainTrie.from_clauses, ClauseList.from_clauses]
)
def test_primes_are_not_disjoint_cubes(kind):
    clauses = [[-1, -2, 3], [-1, 4, 6], [1, 2, 5], [1, 2, -3]]
    terms = list(prime_implicants(kind(clauses)))
    assert len(terms) == 10
    assert {(2, 3, 4), (-2, -3, 5, 6)} <= set(terms)
    assert set(prime_implicates(kind(clauses)).clauses()) == implicates_of(clauses)


def test_truth_and_falsity():
    assert (prime_implicates([]), list(prime_implicants([]))) == (Nil(), [()])
    assert (prime_implicates([[]]), list(prime_implicants([[]]))) == (End(), [])
    assert list(prime_implicants([[-2_000_000_000]])) == [(-2_000_000_000,)]


def test_nothing_is_listed():
    most = at_least(55, range(1, 111))
    assert most.clause_count > 10**30
    not_first = Trie.from_clauses([[-1]])
    assert prime_implicates(most & not_first) == at_least(55, range(2, 111)) & not_first
    assert prime_implicates(most) == most
    assert {len(term) for term in islice(prime_implicants(most), 100)} == {55}
    for term in islice(prime_implicants(parity(range(1, 102))), 100):
        assert (len(term), sum(x > 0 for x in term) % 2) == (101, 1)


def test_a_chain_has_every_shortcut():
    chain = [[-v, v + 1] for v in range(1, 300)]
    assert prime_implicates(chain).clause_count == 300 * 299 // 2
    assert len(list(prime_implicants(chain))) == 300


def test_a_long_clause_is_its_own_prime():
    clause = list(range(1, 2001))
    assert list(prime_implicates([clause]).clauses()) == [tuple(clause)]
    assert sorted(prime_implicants([clause])) == [(v,) for v in clause]


def test_a_tight_formula_yields_to_the_search():
    queens = families.queens(6)
    assert len(list(prime_implicants(queens, timeout=120))) == 4
    implicates = prime_implicates([*queens, [2]], timeout=120)
    assert implicates == Trie.from_clauses([x] for x in solve([*queens, [2]]).model)


def test_the_first_implicants_of_a_large_formula_come_without_the_rest():
    clauses = random_formula(0, 500, 1500)
    for term in islice(prime_implicants(clauses, timeout=120), 3):
        assert brute.satisfies(term, clauses)
        assert not any(brute.satisfies(set(term) - {x}, clauses) for x in term)


def test_limits_raise_and_do_not_bind_the_caller():
    clauses = random_formula(0, 200, 600)
    with pytest.raises(TimeLimitError):
        prime_implicates(clauses, timeout=0.2)
    terms = prime_implicants(clauses, timeout=0.5)
    with pytest.raises(TimeLimitError):
        list(terms)
    assert solve(families.pigeonhole(6)).satisfiable is False


def test_bad_input_raises_at_the_call():
    with pytest.raises(InputError, match="clause 2"):
        prime_implicants([[1], [0]])
