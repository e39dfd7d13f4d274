from itertools import chain, combinations

import pytest
from hypothesis import given

from trisat import families, solve
from trisat._drivers.problem import new_problem
from trisat._drivers.symbolic.hypergraph import Hypergraph, scopes_of
from trisat._drivers.symbolic.orders import STRATEGIES, crossing

from support import brute
from support.generators import mutilated_chessboard
from support.strategies import formulas, random_formula


def graph_of(clauses):
    problem = new_problem(clauses)
    return Hypergraph(scopes_of(problem.clauses), problem.variable_count)


def functional_pigeonhole(holes):
    clauses = list(families.pigeonhole(holes))
    pigeons = [clause for clause in clauses if len(clause) == holes]
    return clauses + [[-a, -b] for pigeon in pigeons for a, b in combinations(pigeon, 2)]


@pytest.mark.parametrize("strategy", STRATEGIES)
@given(formulas)
def test_an_order_has_every_variable_once(strategy, clauses):
    graph = graph_of(clauses)
    for orders in strategy(graph):
        assert sorted(orders.trie) == sorted(chain(*orders.batches)) == graph.variables()


def test_crossing_finds_the_table_in_a_shuffled_formula():
    cnf = families.shuffle(families.pigeonhole(6), 3)
    pigeons = {frozenset(map(abs, clause)) for clause in cnf if len(clause) == 6}
    orders = crossing(graph_of(cnf))[0]
    rows = orders.batches
    assert set(map(frozenset, rows)) == pigeons
    assert orders.trie == [v for column in zip(*rows, strict=True) for v in column]


def test_crossing_declines_a_formula_that_is_no_table():
    assert crossing(graph_of(random_formula(0, 50, 210))) == []


# Each bound on the work is some three times what is needed. A wrong order needs thousands of times.
@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(
    ("clauses", "visits"),
    [
        (families.tseitin(200), 500_000),
        (families.pigeonhole(14), 2_500_000),
        (functional_pigeonhole(12), 2_500_000),
        (mutilated_chessboard(14), 3_000_000),
    ],
    ids=["tseitin", "pigeonhole", "functional", "chessboard"],
)
def test_shuffled_families_are_refuted_with_little_work(clauses, visits, seed):
    result = solve(families.shuffle(clauses, seed), algorithm="dp", timeout=120)
    assert result.satisfiable is False
    assert result.stats.visits < visits


@pytest.mark.parametrize(
    "clauses",
    [
        list(families.tseitin(100))[1:],
        list(families.pigeonhole(11))[1:],
        mutilated_chessboard(10, False),
    ],
    ids=["tseitin", "pigeonhole", "chessboard"],
)
def test_models_are_rebuilt_through_every_renaming(clauses):
    cnf = families.shuffle(clauses, 5)
    assert brute.satisfies(solve(cnf, algorithm="dp", timeout=120).model, cnf)


def test_a_blow_up_ends_at_the_time_limit_with_its_progress():
    result = solve(random_formula(1, 250, 1065), algorithm="dp", timeout=1)
    assert result.satisfiable is None
    assert "time limit" in result.reason
    assert result.stats.eliminated > 0
