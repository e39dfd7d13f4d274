"""`trisat.constraints`, against arithmetic."""

import math
import random

import pytest

from trisat import Cnf, End, InputError, Nil, SizeLimitError, Trie, count, models, solve
from trisat._drivers import problem
from trisat.constraints import at_least, at_most, exactly, xor

from support import brute
from support.arithmetic import any_spec, models_of

MAKERS = {"<=": at_most, ">=": at_least, "=": exactly}


def trie_of(spec):
    if spec.relation == "x":
        return xor(spec.literals, odd=spec.bound)
    return MAKERS[spec.relation](spec.literals, spec.bound, weights=spec.weights)


@pytest.mark.parametrize("seed", range(4))
def test_a_trie_means_what_arithmetic_says(seed):
    rng = random.Random(seed)
    for _ in range(150):
        spec = any_spec(rng, 6)
        trie = trie_of(spec)
        assert brute.all_models(trie.clauses(), range(1, 7)) == models_of([spec], 6), spec
        assert spec.relation == "=" or trie == trie.minimize()


@pytest.mark.parametrize("seed", range(3))
def test_questions_about_a_trie_that_is_not_listed(seed, monkeypatch):
    monkeypatch.setattr(problem, "_MANY_LITERALS", 0)
    monkeypatch.setattr(problem, "_LITERALS_PER_NODE", 0)
    rng = random.Random(seed)
    for _ in range(40):
        a, b = any_spec(rng, 7, 4), any_spec(rng, 7, 4)
        trie, assumed = trie_of(a) & trie_of(b), [rng.choice([-3, 3, 7])][: rng.randrange(2)]
        expected = models_of([a, b], 7, [assumed] if assumed else [])
        project = rng.sample(range(1, 8), 4)
        asked = {"variables": 7, "assumptions": assumed}
        assert count(trie, **asked) == len(expected)
        assert count(trie, project=project, **asked) == len(brute.projected(expected, project))
        assert set(map(tuple, models(trie, **asked))) == expected
        assert solve(trie, assumptions=assumed).satisfiable == bool(expected)


def test_the_number_of_nodes():
    assert at_most(range(1, 1001), 50).node_count == 51 * 950
    assert xor(range(1, 1001)).node_count == 2 * 1000 - 1
    assert at_most([1, 2, 3], 3, weights=[2, 2, 2]) == at_most([1, 2, 3], 1)


def test_bounds_out_of_range():
    assert at_most([1, 2], 2) == at_least([1, 2], -(10**30)) == exactly([], 0) == Nil()
    assert at_most([1, 2], -1) == at_least([1, 2], 10**30) == xor([]) == End()
    assert exactly([1, -1], 1) == xor([1, -1]) == Nil()


def test_the_algebra_applies():
    one = exactly([1, 2, 3], 1)
    assert one.set_true(2) == Trie.from_clauses([[-1], [-3]])
    assert one.forget([3]) == at_most([1, 2], 1)
    assert (at_most([1, 2], 0) | at_least([1, 2], 2)) == xor([1, 2], odd=False)


def test_large_counts():
    assert count(exactly(range(1, 201), 100)) == math.comb(200, 100)
    assert count(xor(range(1, 301))) == 2**299
    apart = Cnf([[1]], constraints=[exactly(range(1, 61), 30), xor(range(61, 121))])
    assert count(apart) == math.comb(59, 29) * 2**59


def test_clashing_bounds_under_any_numbering():
    rng = random.Random(1)
    literals = [v * rng.choice((1, -1)) for v in rng.sample(range(1, 10**6), 300)]
    assert solve(at_most(literals, 149) & at_least(literals[::-1], 150)).satisfiable is False


def test_a_knapsack():
    weights = [1 + i * 7 % 19 for i in range(60)]
    ways = [1] + [0] * 300
    for weight in weights:
        ways = [n + (ways[k - weight] if k >= weight else 0) for k, n in enumerate(ways)]
    assert count(at_most(range(1, 61), 300, weights=weights)) == sum(ways)
    assert count(exactly(range(1, 61), 300, weights=weights)) == ways[300]
    assert at_most([1, 2, 3], 3, weights=[10**30, 2, 3]) == Trie.from_clauses([[-1], [-2, -3]])


def test_too_large_a_trie_is_refused():
    with pytest.raises(SizeLimitError, match="30,000,000 nodes"):
        at_most(range(1, 100_001), 50_000)
    rng = random.Random(0)
    weights = [rng.randrange(10**12) for _ in range(80)]
    with pytest.raises(SizeLimitError, match="with weights as large"):
        at_most(range(1, 81), sum(weights) // 2, weights=weights)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: at_most([1, 0], 1), "0 is not a literal"),
        (lambda: at_most([1], 1.5), "the bound must be an int"),
        (lambda: at_most([1, 2], 1, weights=[1]), "2 literals, but 1 weights"),
        (lambda: at_most([1], 1, weights=[0.5]), "a weight must be an int"),
        (lambda: at_most([1], 1, weights={1: 5}), "in the literals' order"),
        (lambda: xor([1], odd="no"), "True or False"),
        (lambda: Cnf([], constraints=[[1, 2]]), "must be a clause set"),
    ],
)
def test_bad_arguments(call, message):
    with pytest.raises(InputError, match=message):
        call()
