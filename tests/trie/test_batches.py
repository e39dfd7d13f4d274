"""Eliminating a batch of variables has the models of eliminating them one by one."""

import random
from itertools import combinations

import pytest

from trisat import Trie, families, solve

from support import brute
from support.generators import mutilated_chessboard
from support.strategies import random_formula


def one_by_one(trie, variables):
    for variable in variables:
        trie = trie.eliminate(variable)
    return trie


def models_of(trie):
    return brute.all_models(list(trie.clauses()), range(1, 9))


def test_both_operations_quantify_the_variables_away():
    for seed in range(200):
        rng = random.Random(seed)
        trie = Trie.from_clauses(random_formula(seed, 8, rng.randint(1, 24), (1, 2, 3, 3, 3, 4, 4)))
        forest, last = trie._root.forest, rng.randint(1, 8)
        anywhere = rng.sample(range(1, 9), last)
        for root, variables in (
            (forest.eliminate_together(trie._root, anywhere), anywhere),
            (forest.eliminate_from_top(trie._root, last, 0, False)[0], range(1, last + 1)),
        ):
            result, expected = Trie._of(root), one_by_one(trie, variables)
            assert set(result.variables()).isdisjoint(variables)
            assert result == Trie.from_clauses(result.clauses()).minimize()
            assert models_of(result) == models_of(expected)


def test_a_trie_deeper_than_the_stack():
    count = 3000
    trie = Trie.from_clauses([range(1, count + 1), [-count, count + 1], [-1, count + 2]])
    root = trie._root.forest.eliminate_together(trie._root, [1, count])
    assert list(Trie._of(root).clauses()) == [(*range(2, count), count + 1, count + 2)]


@pytest.mark.parametrize("is_shuffled", [False, True])
def test_the_work_on_a_chain_is_linear(is_shuffled):
    chain = [[-v, v + 1] for v in range(1, 10_000)]
    result = solve(families.shuffle(chain, 1) if is_shuffled else chain, algorithm="dp")
    assert result.satisfiable
    assert result.stats.visits < 200 * len(chain)


@pytest.mark.parametrize(
    "clauses",
    [list(families.pigeonhole(12))[1:], mutilated_chessboard(10, is_mutilated=False)],
    ids=["assignment", "board"],
)
def test_batches_give_a_model(clauses):
    assert brute.satisfies(solve(clauses, algorithm="dp").model, clauses)


def test_two_assignments_in_a_row_are_refuted():
    """Five pigeons go to distinct places, and each place that is taken to one of four holes."""
    pigeons, places = range(5), range(1, 31)

    def variable(place, role):
        return 10 * place + role

    clauses = [[variable(place, pigeon) for place in places] for pigeon in pigeons]
    for place in places:
        taken, holes = variable(place, 5), [variable(place, role) for role in range(6, 10)]
        own = [variable(place, pigeon) for pigeon in pigeons]
        clauses += [[-taken, *holes], *([-x, taken] for x in own)]
        clauses += [[-x, -y] for x, y in combinations(own, 2)]
        for distance in range(10, 10 * place, 10):
            clauses += [[-taken, distance - taken, -x, distance - x] for x in holes]
    assert solve(families.shuffle(clauses, 1), algorithm="dp", timeout=60).satisfiable is False
