import tracemalloc
from itertools import islice

import pycosat
import pytest
from hypothesis import given, settings, strategies as st

from trisat import (
    Cnf,
    InputError,
    SizeLimitError,
    TimeLimitError,
    UsageError,
    count,
    cubes,
    models,
    read_dimacs,
)
from trisat._api.enumeration import job_items
from trisat._api.jobs import new_job
from trisat._drivers.dispatch import path_search
from trisat._drivers.options import new_options
from trisat._drivers.registry import DRIVERS
from trisat._engine.path import Path
from trisat.families import pigeonhole, queens

from support import brute, corpus
from support.strategies import formulas, literals, random_formula, variables

PAIRS = [(name, s) for name, driver in DRIVERS.items() for s in driver.structures]
projections = st.none() | st.lists(variables, max_size=5)


@pytest.mark.parametrize(("algorithm", "structure"), PAIRS)
@settings(max_examples=40)
@given(formulas, st.lists(literals, max_size=2), projections, st.data())
def test_agrees_with_truth_tables(algorithm, structure, clauses, assumptions, project, data):
    assumed = clauses + [[literal] for literal in assumptions]
    expected = brute.all_models(assumed, brute.variables_of([*assumed, project or []]))
    if project is not None:
        expected = brute.projected(expected, project)
    options = {
        "algorithm": algorithm,
        "structure": structure,
        "heuristic": data.draw(st.none() | st.sampled_from(DRIVERS[algorithm].heuristics)),
        "assumptions": assumptions,
        "project": project,
    }
    if algorithm == "auto" and options["heuristic"] is not None:
        options["structure"] = None
    assert sorted(map(tuple, models(clauses, **options))) == sorted(expected)
    assert count(clauses, **options) == len(expected)
    found = list(cubes(clauses, **options))
    shown = brute.variables_of(assumed) if project is None else sorted(set(project))
    assert all(
        cube == sorted(cube, key=abs) and set(map(abs, cube)) <= set(shown) for cube in found
    )
    for valuation in brute.valuations(shown):
        assert sum(set(cube) <= set(valuation) for cube in found) == (valuation in expected)


@pytest.mark.parametrize("algorithm", ["auto", "cdcl", "trail"])
def test_agrees_with_another_solver_where_search_is_needed(algorithm):
    total = 0
    for seed in range(8):
        clauses = random_formula(seed, 40, 165)
        expected = sorted(pycosat.itersolve(clauses, vars=40))
        assert sorted(models(clauses, variables=40, algorithm=algorithm)) == expected
        shown = range(1, 41, 3)
        found = models(clauses, project=shown, algorithm=algorithm)
        assert sorted(map(tuple, found)) == sorted(brute.projected(expected, shown))
        total += len(expected)
    assert total > 100


def test_learnt_clauses_are_forgotten_without_losing_a_model():
    job = new_job(queens(10), new_options())
    found = list(job_items(job, as_cubes=False))
    assert len(found) == len(set(map(tuple, found))) == 724
    assert job.monitor.conflicts > 2000


def test_variables_keep_their_names_and_unused_ones_take_both_signs():
    assert sorted(models([[2_000_000_000], [-7]], variables=[7, 9, 2_000_000_000])) == [
        [-7, -9, 2_000_000_000],
        [-7, 9, 2_000_000_000],
    ]
    assert sorted(models([[3, -3]])) == [[-3], [3]]
    assert list(models([])) == list(cubes([])) == [[]]


def test_a_cnf_brings_its_own_projection():
    cnf = Cnf([[1, 2]], 3, projection=[2])
    assert sorted(models(cnf)) == [[-2], [2]]
    assert len(list(models(cnf, project=[1, 2]))) == 3
    assert list(models(cnf, project=[])) == [[]]


def test_a_model_belongs_to_the_caller():
    seen = set()
    for model in models([[1, 2, 3]]):
        seen.add(tuple(model))
        model.clear()
    assert seen == brute.all_models([[1, 2, 3]])


@pytest.mark.parametrize("ask", [models, cubes, count])
def test_arguments_are_checked_at_the_call(ask):
    for bad in ({"project": [0]}, {"project": [-1]}, {"assumptions": [0.5]}, {"variables": [2]}):
        with pytest.raises(InputError):
            ask([[1]], **bad)
    for bad in ({"algorithm": "guess"}, {"timeout": -1}, {"heuristic": "best"}, {"seed": "1"}):
        with pytest.raises(UsageError):
            ask([[1]], **bad)
    with pytest.raises(InputError, match="clause 2"):
        ask([[1], [0]])


def test_a_huge_header_is_refused_unless_the_answer_can_leave_it_out():
    cnf = Cnf([[1]], 2_000_000_000)
    for ask in (models, count):
        with pytest.raises(SizeLimitError, match="1999999999 variables"):
            ask(cnf)
    assert list(cubes(cnf)) == [[1]]
    assert count(cnf, project=[1, 2_000_000_000]) == 2


@pytest.mark.parametrize("algorithm", ["auto", "trail", "cdcl"])
def test_long_clauses_and_chains(algorithm):
    n = 200_000
    for clauses in ([list(range(1, n + 1))], [[-v, v + 1] for v in range(1, n)]):
        first, second = islice(models(clauses, algorithm=algorithm), 2)
        assert first != second
        assert len(second) == n
        assert brute.satisfies(second, clauses)


def test_the_default_finds_a_model_where_plain_splitting_is_lost():
    trap = [[1, *(x + 1 if x > 0 else x - 1 for x in clause)] for clause in pigeonhole(14)]
    clauses = [[-1, 1000], [-1, -1000, 1001], *trap]
    assert brute.satisfies(next(models(clauses, timeout=60)), clauses)


@pytest.mark.parametrize("project", [None, range(1, 41)])
def test_memory_does_not_grow_with_the_models(project):
    found = models(random_formula(1, 50, 120), project=project)
    next(found)
    tracemalloc.start()
    try:
        assert sum(1 for _ in islice(found, 100_000)) == 100_000
        assert tracemalloc.get_traced_memory()[1] < 1_000_000
    finally:
        tracemalloc.stop()


def test_the_time_limit_holds_within_one_cube_and_spares_the_caller():
    found = models([], variables=100, timeout=0.05)
    with pytest.raises(TimeLimitError):
        sum(1 for _ in found)
    assert count(queens(6)) == 4


@pytest.mark.parametrize("algorithm", ["dpll", "trail"])
def test_a_named_driver_does_the_work_itself(algorithm):
    job, alone = (new_job(queens(6), new_options(algorithm)) for _ in range(2))
    assert (
        len(list(job_items(job, as_cubes=False)))
        == len(list(path_search(alone).cubes(Path([], []))))
        == 4
    )
    assert job.monitor.decisions == alone.monitor.decisions > 0
    assert job.monitor.algorithm == algorithm


@corpus.for_each_row(lambda row: 0 < int(row["models"] or 0) < 200 and int(row["clauses"]) < 5000)
def test_corpus(row):
    cnf, clauses = read_dimacs(corpus.FOLDER / row["path"]), corpus.own_clauses(row["path"])
    found = list(models(Cnf(cnf, cnf.variable_count)))
    assert len(found) == len(set(map(tuple, found))) == int(row["models"])
    assert all(brute.satisfies(model, clauses) for model in found)
