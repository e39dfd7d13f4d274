"""After every slice, the cubes that were reported and the open ones partition the models."""

import random
from collections import Counter

import pytest
from hypothesis import given, strategies as st

import trisat
from trisat._api.jobs import new_job
from trisat._core.budget import Budget
from trisat._core.cnf import to_packed
from trisat._drivers.options import new_options
from trisat._engine.lookahead import look_ahead
from trisat._engine.monitor import Monitor
from trisat._engine.path import Path
from trisat._parallel.messages import formula_of
from trisat._parallel.worker import Worker
from trisat._queries.listing import first_model

from support import brute
from support.strategies import random_formula
from support.workers import short_slices


def cubes_of(path):
    literals = path.literals
    return [literals.copy(), *([*literals[:i], -literals[i]] for i in path.branches)]


def covered(cubes, valuations):
    return Counter(v for cube in cubes for v in valuations if set(cube) <= set(v))


@given(st.lists(st.sampled_from(["split", "give", "close", "jump"]), max_size=40), st.randoms())
def test_a_path_neither_loses_nor_repeats_a_valuation(moves, rng):
    every = list(brute.valuations(range(1, 7)))
    path, done = Path([], []), []
    for move in moves:
        free = sorted(set(range(1, 7)) - set(map(abs, path.literals)))
        if move == "split" and free:
            path.split(rng.choice(free) * rng.choice((1, -1)))
        elif move == "give" and path.branches:
            done += cubes_of(path.give_away())
        elif move in ("close", "jump"):
            depth = path.depth() if move == "close" else rng.randint(0, path.depth())
            done += [cube for cube in cubes_of(path) if cube[:depth] == path.literals[:depth]]
            path.close(depth)
        left = [] if path.is_closed else cubes_of(path)
        assert covered(done + left, every) == Counter(every)
        if path.is_closed:
            break


@pytest.mark.parametrize("projects", [False, True])
@pytest.mark.parametrize("algorithm", ["auto", "cdcl", "trail", "dpll", "backjump"])
def test_the_cubes_partition_the_models_after_every_slice(algorithm, projects):
    moved = 0
    for seed in range(12):
        rng = random.Random(seed)
        clauses = random_formula(seed, 10, rng.randint(25, 45))
        assert brute.variables_of(clauses) == list(range(1, 11))
        projected = sorted(rng.sample(range(1, 11), 6 if projects else 10))
        expected = brute.projected(brute.all_models(clauses), projected)
        job = new_job(clauses, new_options(algorithm), projected)
        model = first_model(job, "cdcl") if algorithm == "auto" else None
        if algorithm == "auto" and model is None:
            continue
        with short_slices(rng.choice([3, 10, 30])):
            workers = [Worker(formula_of(job, "cubes", model)) for _ in range(2)]
            paths, found = [Path([], [])], []
            while paths:
                path = paths.pop(rng.randrange(len(paths)))
                report = rng.choice(workers).work(path, 0, True)
                found += report.cubes
                if report.rest is not None:
                    while report.rest.branches and rng.random() < 0.5:
                        paths.append(report.rest.give_away())
                        moved += 1
                    paths.append(report.rest)
                cubes = found + [cube for path in paths for cube in cubes_of(path)]
                assert {abs(x) for cube in cubes for x in cube} <= set(projected)
                assert covered(cubes, expected) == Counter(expected)
        assert covered(found, list(brute.valuations(projected))) == Counter(expected)
    assert moved > 12


@pytest.mark.parametrize("algorithm", ["trail", "dpll", "backjump"])
def test_a_slice_that_ends_loses_no_work(algorithm):
    clauses = random_formula(2, *((170, 800) if algorithm == "backjump" else (60, 320)))
    serial = trisat.solve(clauses, algorithm=algorithm)
    assert serial.satisfiable is False
    worker = Worker(formula_of(new_job(clauses, new_options(algorithm)), "model"))
    path, slices, monitor = Path([], []), 0, worker.job.monitor
    with short_slices(100_000 if algorithm == "backjump" else 300):
        while path is not None:
            path, slices = worker.work(path, 0, False).rest, slices + 1
    assert slices > 1
    if algorithm == "backjump":
        assert monitor.decisions < 2 * serial.stats.decisions
    else:
        assert monitor.decisions == serial.stats.decisions


def test_lookahead_splits_where_both_sides_shrink_and_only_on_the_given_variables():
    clauses = [[2, 3, 4], [5, 6, 7], [-6, 8], [-6, -8, 9], [-6, -8, -9]]
    clauses += [[sign, a, b] for sign in (1, -1) for a, b in [(2, 5), (3, 7), (4, -5), (-2, -3)]]
    packed = to_packed([sorted(clause, key=abs) for clause in clauses])
    with Budget() as budget:
        propagator = new_options().new_propagator(packed, 9, Monitor(budget))
        assert abs(look_ahead(propagator, [], list(range(1, 10)))) == 1
        assert abs(look_ahead(propagator, [], [6, 7])) == 7
        assert abs(look_ahead(propagator, [], [6])) == 6
        assert look_ahead(propagator, [1], [1]) == 0
        assert look_ahead(propagator, [6], [1]) == 0
    assert propagator.assignment.size == 0
