from collections import Counter
from itertools import product

import numpy as np
import pycosat
import pytest
from hypothesis import given, strategies as st

from trisat import Cnf, SizeLimitError, TimeLimitError, UsageError, limits
from trisat.families import pigeonhole, quasigroup, queens, ramsey, random_ksat, shuffle, tseitin

from support import brute, strategies


def count(clauses, variable_count=0):
    return sum(1 for _ in pycosat.itersolve(list(clauses), vars=variable_count))


@pytest.mark.parametrize(
    ("k", "n", "models"),
    [(1, 7, 8), (2, 7, 14), (3, 8, 18), (4, 8, 0), (5, 9, 0), (5, 11, 5), (6, 9, 4), (7, 9, 4)],
)
def test_quasigroups_have_the_published_models(k, n, models):
    assert count(quasigroup(k, n)) == models


def test_a_model_of_qg4_is_a_table_with_the_identity():
    n = 5
    atoms = list(product(range(n), repeat=3))
    model = pycosat.solve(list(quasigroup(4, n)))
    table = {atoms[v - 1][:2]: atoms[v - 1][2] for v in model if v > 0}
    assert len(table) == n * n
    assert all(table[table[b, a], table[a, b]] == a for a, b in table)


@pytest.mark.parametrize("holes", [1, 2, 4])
def test_pigeonhole_needs_every_clause(holes):
    clauses = list(pigeonhole(holes))
    assert count(clauses) == 0
    assert all(count(clauses[:i] + clauses[i + 1 :]) for i in range(len(clauses)))


def test_queens():
    assert [count(queens(n)) for n in range(1, 9)] == [1, 0, 0, 2, 10, 4, 40, 92]


def test_ramsey_numbers():
    assert [count(ramsey(3, 3, n)) for n in (5, 6)] == [12, 0]
    assert [pycosat.solve(list(ramsey(3, 4, n))) == "UNSAT" for n in (8, 9)] == [False, True]
    assert ramsey(10**9, 3, 2).clauses == []


@pytest.mark.parametrize(("vertices", "seed"), list(product([5, 6, 10], range(3))))
def test_tseitin_graphs_are_simple_regular_and_connected(vertices, seed):
    clauses = list(tseitin(vertices, seed))
    stars = {frozenset(map(abs, clause)) for clause in clauses}
    assert [len(star) for star in stars] == [4] * vertices
    assert set(Counter(edge for star in stars for edge in star).values()) == {2}
    assert all(len(a & b) <= 1 for a in stars for b in stars if a != b)
    assert count(clauses) == 0
    # With one vertex set free, only a connected graph leaves this many models.
    assert count(clauses[8:]) == 2 ** (vertices + 1)


def test_random_clauses_are_uniform():
    cnf = random_ksat(10, 3000, k=4, seed=5)
    assert {len(set(map(abs, clause))) for clause in cnf} == {4}
    counts = Counter(literal for clause in cnf for literal in clause)
    assert len(counts) == 20
    assert all(500 < n < 700 for n in counts.values())
    assert random_ksat(2 * 10**9, 1).variable_count == 2 * 10**9


@pytest.mark.parametrize(
    "make",
    [
        lambda seed: random_ksat(20, 50, seed=seed),
        lambda seed: tseitin(20, seed),
        lambda seed: shuffle(pigeonhole(4), seed),
    ],
)
def test_the_seed_decides(make):
    assert make(1) == make(np.int64(1))
    assert make(1).clauses != make(2).clauses


@given(strategies.formulas, st.lists(strategies.variables), st.integers(0, 99))
def test_shuffling_keeps_every_count(clauses, projection, seed):
    def counts(cnf):
        models = brute.all_models(cnf, range(1, cnf.variable_count + 1))
        return len(models), len(brute.projected(models, cnf.projection)), sorted(map(len, cnf))

    cnf = Cnf(clauses, 6, projection=projection)
    assert counts(shuffle(cnf, seed)) == counts(cnf)


def test_shuffling_changes_names_signs_and_both_orders():
    clauses = list(shuffle([range(1, n) for n in range(2, 30)], 3))
    assert [len(clause) for clause in clauses] != list(range(1, 29))
    clauses.sort(key=len)
    assert clauses[-1][:27] != clauses[-2]
    assert set(map(abs, clauses[9])) != set(range(1, 11))
    assert min(clauses[-1]) < 0 < max(clauses[-1])


@pytest.mark.parametrize(
    ("make", "arguments", "cause"),
    [
        (quasigroup, (8, 5), "k must be an int from 1 to 7"),
        (quasigroup, (1, 0), "n must"),
        (pigeonhole, (True,), "holes must"),
        (pigeonhole, (3.0,), "holes must"),
        (tseitin, (4,), "from 5"),
        (tseitin, (9, None), "seed must"),
        (random_ksat, (2, 5), "3 distinct variables"),
        (ramsey, (1, 3, 5), "r must"),
        (queens, ("8",), "n must"),
        (shuffle, (Cnf([[1]], comments=["p weight 1 0.3 0"]),), "weighted"),
    ],
)
def test_bad_arguments(make, arguments, cause):
    with pytest.raises(UsageError, match=cause):
        make(*arguments)


@pytest.mark.parametrize(
    ("make", "large", "huge"),
    [
        (quasigroup, (1, 18), (1, 30)),
        (pigeonhole, (400,), (10**9,)),
        (queens, (300,), (10**9,)),
        (ramsey, (5, 5, 60), (10**8, 10**8, 10**9)),
        (tseitin, (10**5,), (10**9,)),
        (random_ksat, (99, 10**7), (99, 10**9)),
    ],
)
def test_large_problems_obey_limits_and_huge_ones_are_refused(make, large, huge):
    with limits(timeout=0.02), pytest.raises(TimeLimitError):
        make(*large)
    with pytest.raises(SizeLimitError, match="too large"):
        make(*huge)
