import io
import json
from contextlib import closing
from itertools import islice

import pytest
from hypothesis import given, settings, strategies as st

from trisat import Cnf, Trie, UsageError, count, cubes, models, solve
from trisat._drivers.problem import new_problem
from trisat._drivers.registry import DRIVERS

from support import brute, proofs
from support.strategies import formulas, literals, random_formula, variables
from support.symbolic import at_least, parity
from support.workers import Immediate, short_slices

ORDERS = ["input", "reverse", "frequency", "random", [12, 3, 1000, 30]]
orders = st.sampled_from(ORDERS[:4]) | st.lists(variables, unique=True)


def numbering(clauses, order, seed=0):
    return new_problem(clauses, order=order, seed=seed).numbering.names()


def test_what_each_order_is():
    clauses = [[2, -9], [9, 4, -7], [-7, 9]]
    assert numbering(clauses, "input") == numbering(clauses, None) == [2, 4, 7, 9]
    assert numbering(clauses, "reverse") == [9, 7, 4, 2]
    assert numbering(clauses, "frequency") == [9, 7, 2, 4]
    assert numbering(clauses, (7, 100, 4)) == [7, 4, 2, 9]
    shuffled = [numbering([range(1, 20)], "random", seed) for seed in (0, 0, 1)]
    assert sorted(shuffled[0]) != shuffled[0] == shuffled[1] != shuffled[2]


@pytest.mark.parametrize("algorithm", ["dp", "dpll"])
def test_it_shapes_the_trie(algorithm):
    clauses = [[v, 20 + v, 50, 51, 52] for v in range(1, 11)]
    sizes = [
        solve(clauses, algorithm=algorithm, structure="plain-trie", order=order).stats.stored
        for order in ("input", "reverse")
    ]
    assert sizes == [50, 23]


def test_dp_keeps_to_an_order_that_is_given():
    clauses = [[-v, 10 + v] for v in range(1, 7)] + [list(range(1, 7)), list(range(-16, -10))]
    for order in ORDERS:
        wanted = Trie.from_clauses(new_problem(clauses, order=order).clauses.tuples()).node_count
        assert solve(clauses, algorithm="dp", order=order).stats.stored == wanted


@pytest.mark.parametrize("algorithm", DRIVERS)
@settings(max_examples=60)
@given(formulas, st.lists(literals, max_size=3), orders, st.integers(0, 3))
def test_models_and_cores(algorithm, clauses, assumed, order, seed):
    chosen = {"algorithm": algorithm, "assumptions": assumed, "order": order, "seed": seed}
    result = solve(Cnf(clauses, 7), **chosen)
    units = [[x] for x in assumed]
    if result:
        assert list(map(abs, result.model)) == list(range(1, 8))
        assert brute.satisfies(result.model, clauses + units)
        assert list(map(abs, solve(clauses, **chosen).model)) == brute.variables_of(clauses + units)
    else:
        assert result.core == [x for x in dict.fromkeys(assumed) if x in result.core]
        assert not brute.is_satisfiable(clauses + [[x] for x in result.core])


@pytest.mark.parametrize("algorithm", DRIVERS)
@settings(max_examples=40)
@given(formulas, st.none() | st.lists(variables, unique=True), orders)
def test_all_models(algorithm, clauses, project, order):
    wanted = brute.all_models(clauses, range(1, 7))
    wanted = wanted if project is None else brute.projected(wanted, project)
    cnf, chosen = Cnf(clauses, 6), {"algorithm": algorithm, "order": order, "project": project}
    assert sorted(map(tuple, models(cnf, **chosen))) == sorted(wanted)
    assert count(cnf, **chosen) == len(wanted)
    found = list(cubes(cnf, **chosen))
    assert all(cube == sorted(cube, key=abs) for cube in found)
    assert all(sum(set(cube) <= set(model) for cube in found) == 1 for model in wanted)


@pytest.mark.parametrize("order", ORDERS[1:], ids=str)
@pytest.mark.parametrize("algorithm", DRIVERS)
def test_proofs_and_observers_speak_of_the_users_variables(algorithm, order):
    size = (9, 70) if algorithm == "dp" else (30, 190)
    clauses, proof, told = [[3 * x for x in c] for c in random_formula(1, *size)], io.StringIO(), []
    observer = lambda rule, literals: told.append((rule, literals))  # noqa: E731
    assert not solve(clauses, algorithm=algorithm, order=order, proof=proof, observer=observer)
    assert proofs.refutes(proof.getvalue(), clauses)
    assert {x % 3 for _, literals in told for x in literals} == {0}
    for rule, lemma in told:
        assert rule != "learn" or {*map(str, lemma), "0"} in map(
            set, map(str.split, proof.getvalue().splitlines())
        )


def test_the_first_variable_is_that_of_the_order():
    assert next(cubes([[1, 2, 3]], algorithm="dpll", heuristic="first", order=[2])) == [2]


@pytest.mark.parametrize("project", [None, [3, 9, 12, 30, 33, 45, 51]])
@pytest.mark.parametrize("algorithm", ["auto", "trail", "cdcl"])
def test_a_checkpoint_resumes_under_any_order(algorithm, project, tmp_path):
    clauses = [[3 * x for x in c] for c in random_formula(0, 18, 45)]
    wanted, found, file = sorted(models(clauses, project=project)), [], tmp_path / "progress.json"
    chosen = {"algorithm": algorithm, "project": project, "checkpoint": file}
    for order in [None, *ORDERS]:
        with short_slices(200), closing(models(clauses, order=order, **chosen)) as listed:
            # The last one that was given counts as not yet listed.
            found += list(islice(listed, len(wanted) // 8 + 1))[:-1]
    assert json.loads(file.read_text())["count"] != "0x0"
    assert sorted([*found, *models(clauses, order="reverse", **chosen)]) == wanted


@pytest.mark.parametrize("order", ORDERS[1:], ids=str)
def test_workers_and_finished_checkpoints(order, tmp_path):
    clauses = [[3 * x for x in c] for c in random_formula(0, 30, 100)]
    with short_slices(300):
        assert count(clauses, order=order, executor=Immediate()) == count(clauses)
        model = solve(clauses, order=order, checkpoint=tmp_path / "solved").model
    assert solve(clauses, checkpoint=tmp_path / "solved").model == model


@pytest.mark.parametrize("order", ORDERS[1:], ids=str)
def test_a_trie_that_is_too_large_to_list(order):
    trie = parity(range(1, 31)) & Trie.from_clauses([[-1], [2], [-29, -30]])
    for algorithm in ("auto", "dp"):
        model = solve(trie, algorithm=algorithm, order=order).model
        assert list(map(abs, model)) == list(range(1, 31))
        assert trie.assume(model).is_empty
    assumed = [-v for v in range(1, 12)] + list(range(20, 31))
    assert count(at_least(18, range(1, 31)), order=order, assumptions=assumed) == 9


@pytest.mark.parametrize("order", ["best", [1, 1], [0], [-2], [1.0], 3, b"12"], ids=str)
def test_an_order_that_is_none_is_refused(order):
    with pytest.raises(UsageError, match="order"):
        models([[1]], order=order)
