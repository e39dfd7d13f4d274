import pytest

from trisat import Cnf, Solver, families, solve
from trisat._drivers.registry import DRIVERS

from support import brute

LOOSE = {
    "random": families.random_ksat(30, 45),
    "one clause": Cnf([range(1, 13)]),
    "no clause": Cnf([], 12),
}


def distinct(found, clauses):
    assert all(brute.satisfies(model, clauses) for model in found)
    return len(set(map(tuple, found)))


@pytest.mark.parametrize("name", LOOSE)
@pytest.mark.parametrize("algorithm", DRIVERS)
def test_seeds_give_different_models_and_each_repeats(algorithm, name):
    found, again = (
        [solve(LOOSE[name], algorithm=algorithm, seed=seed).model for seed in range(1, 11)]
        for _ in range(2)
    )
    assert distinct(found, LOOSE[name]) >= 9
    assert found == again


@pytest.mark.parametrize(
    "clauses",
    [families.queens(8), [c for v in range(1, 40, 2) for c in ([v, -v - 1], [-v, v + 1])]],
    ids=["queens", "equivalences"],
)
def test_models_that_no_single_flip_links_differ_too(clauses):
    assert distinct([solve(clauses, seed=seed).model for seed in range(1, 11)], clauses) >= 7


def test_assumptions_still_hold():
    for seed in range(1, 11):
        assert {-3, 4} <= set(solve(LOOSE["one clause"], assumptions=[-3, 4], seed=seed).model)


def test_a_solver_has_its_seed():
    solvers = [Solver(bootstrap_with=LOOSE["random"], seed=seed) for seed in range(1, 11)]
    assert distinct([s.get_model() for s in solvers if s.solve()], LOOSE["random"]) == 10


def test_seed_0_gives_the_model_that_it_always_gave():
    true = [literal for literal in solve(LOOSE["random"]).model if literal > 0]
    assert true == [2, 4, 5, 10, 14, 15, 20, 21, 22, 24, 25, 29, 30]
