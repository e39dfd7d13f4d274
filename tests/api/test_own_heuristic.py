import io
from functools import partial
from unittest import mock

import numpy
import pytest

from trisat import (
    ClauseList,
    Solver,
    Trie,
    TrisatError,
    UsageError,
    count,
    cubes,
    families,
    models,
    solve,
)
from trisat._drivers.job import Job
from trisat._drivers.registry import DRIVERS

from support import brute, proofs
from support.own_parts import TwoWatches, last_variable, seven, sevenfold
from support.strategies import random_formula
from support.symbolic import parity
from support.workers import Immediate, short_slices

SEARCHES = ["dpll", "trail", "backjump", "cdcl", "auto"]
PAIRS = [(name, s) for name in SEARCHES[:-1] for s in DRIVERS[name].structures]


def sparse(seed, variable_count, clause_count):
    return [[7 * x for x in c] for c in random_formula(seed, variable_count, clause_count)]


def unsimplified(algorithm):
    return {
        "algorithm": algorithm,
        "techniques": {"simplify": False} if algorithm in SEARCHES[3:] else {},
    }


@pytest.mark.parametrize(("algorithm", "structure"), [*PAIRS, ("cdcl", TwoWatches)])
def test_each_decision_is_its_choice(algorithm, structure):
    for seed, order in enumerate([None, None, "reverse", "random"]):
        clauses, chosen, made, proof = sparse(seed, 24, 112), [], [], io.StringIO()

        def choose(residual, chosen=chosen):
            chosen.append(last_variable(residual))
            return chosen[-1]

        def observe(rule, literals, made=made, chosen=chosen):
            if rule == "split":
                made.append(literals == chosen[-1:])

        result = solve(
            clauses, structure=structure, heuristic=choose, order=order, observer=observe,
            proof=proof, **unsimplified(algorithm),
        )  # fmt: skip
        assert result.satisfiable == solve(clauses).satisfiable
        assert result or proofs.refutes(proof.getvalue(), clauses)
        # A trie that is put back in the user's order may turn out false, and is then not shown.
        assert all(made) or (algorithm == "dpll" and order is not None)
        assert sum(made) > 2


@pytest.mark.parametrize("order", [None, "reverse"])
@pytest.mark.parametrize("algorithm", SEARCHES)
def test_it_sees_the_residual_formula_in_the_users_variables(algorithm, order):
    seen = []

    def lowest(residual):
        seen.append(set(residual.clauses()))
        return -residual.variables()[0]

    clauses = [[5], [-5, 10, 20, 30], [-10, 40], [20, -30, 90], [5, 60]]
    solve(clauses, heuristic=lowest, order=order, **unsimplified(algorithm))
    assert seen == [{(10, 20, 30), (-10, 40), (20, -30, 90)}, {(20, 30), (20, -30, 90)}]


@pytest.mark.parametrize(("structure", "kind"), [("trie", Trie), ("list", ClauseList)])
def test_dpll_shows_its_own_value(structure, kind):
    seen, splitter = [], Job.splitter

    def spying(job):
        choose = splitter(job)
        return lambda clauses: (seen.append(clauses), choose(clauses))[1]

    def check(residual):
        assert isinstance(residual, kind)
        assert (residual is seen[-1]) == (order is None)
        return last_variable(residual)

    for order in (None, "reverse"):
        with mock.patch.object(Job, "splitter", spying):
            chosen = {"structure": structure, "heuristic": check, "order": order}
            assert not solve(families.pigeonhole(3), algorithm="dpll", **chosen)
    assert len(seen) > 8


@pytest.mark.parametrize("algorithm", SEARCHES)
def test_all_models(algorithm):
    clauses, chosen = sparse(0, 11, 25), {"algorithm": algorithm, "heuristic": last_variable}
    wanted = brute.all_models(clauses)
    assert sorted(map(tuple, models(clauses, **chosen))) == sorted(wanted)
    assert sum(2 ** (11 - len(cube)) for cube in cubes(clauses, **chosen)) == len(wanted)
    projected = len(brute.projected(wanted, [7, 14, 70]))
    assert count(clauses, project=[7, 14, 70], **chosen) == projected


@pytest.mark.parametrize("algorithm", SEARCHES)
def test_workers_show_it_the_users_variables(algorithm):
    clauses = sparse(1, 25, 85)
    chosen = {"algorithm": algorithm, "heuristic": sevenfold, "executor": Immediate()}
    with short_slices(300):
        assert count(clauses, **chosen) == count(clauses)
        assert solve(clauses, **chosen)


def test_it_travels_to_other_processes():
    clauses = sparse(1, 25, 85)
    assert count(clauses, heuristic=partial(sevenfold), jobs=2) == count(clauses)
    with pytest.raises(UsageError, match="the heuristic <lambda> must be at the top level"):
        solve(clauses, heuristic=lambda residual: 7, jobs=2)


def test_any_callable_and_any_integer_will_do():
    class Empty(list):
        def __call__(self, residual):
            self.append(residual)
            return numpy.int32(last_variable(residual))

    heuristic = Empty()
    assert count([[1, 2], [2, 3]], heuristic=heuristic) == 5
    assert heuristic


NONSENSE = [
    (None, "chose None, which is not a literal"),
    (0, "chose 0, which is not a literal"),
    (True, "chose True, which is not a literal"),
    (2.0, "chose 2.0, which is not a literal"),
    ([2], r"chose \[2\], which is not a literal"),
    (2**70, r"chose \d+, which is not a literal"),
    (99, "chose 99, whose variable is not in the formula"),
    (-1, "chose -1, whose variable is assigned"),
    (StopIteration(), r"failed in its choice, at test_own_heuristic.py:\d+: StopIteration$"),
]


@pytest.mark.parametrize(("answer", "message"), NONSENSE)
@pytest.mark.parametrize("algorithm", SEARCHES)
def test_nonsense_gets_an_error_that_names_it(algorithm, answer, message):
    def odd(residual):
        if isinstance(answer, Exception):
            raise answer
        return answer

    clauses = [[1], *([x + 1 if x > 0 else x - 1 for x in c] for c in random_formula(0, 30, 130))]
    for ask in (solve, count, lambda *x, **chosen: list(models(*x, **chosen))):
        with pytest.raises(TrisatError, match=f"^the heuristic odd {message}"):
            ask(clauses, algorithm=algorithm, heuristic=odd)


def test_a_workers_error_comes_back():
    with pytest.raises(
        TrisatError, match="the heuristic seven chose 7, whose variable is assigned"
    ):
        count(families.queens(6), heuristic=seven, executor=Immediate())


def test_where_it_cannot_serve_it_is_refused():
    with pytest.raises(UsageError, match="dp makes no decisions, so it cannot use seven"):
        solve([[1]], algorithm="dp", heuristic=seven)
    with pytest.raises(UsageError, match="not the class Trie"):
        solve([[1]], heuristic=Trie)
    with pytest.raises(UsageError, match="too many clauses to list, so the heuristic seven"):
        solve(parity(range(1, 60)), heuristic=seven)
    with pytest.raises(UsageError, match="Solver has no heuristic 'seven'"):
        Solver(heuristic=seven)
