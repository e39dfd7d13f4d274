import io
import pickle
import random
from itertools import islice
from unittest import mock

import pytest

from trisat import (
    Propagator,
    Solver,
    TimeLimitError,
    TrisatError,
    UsageError,
    count,
    families,
    models,
    solve,
)
from trisat._drivers import options
from trisat._inprocess import scheduler

from support import brute, own_parts, proofs
from support.generators import any_formula
from support.own_parts import Occurrences, TwoWatches
from support.strategies import random_formula
from support.workers import Immediate, short_slices

SEARCHES = ["trail", "backjump", "cdcl"]
SOUND = [Occurrences, TwoWatches]
UNSATISFIABLE = random_formula(1, 40, 230)


@pytest.fixture(autouse=True)
def short_intervals():
    """So that small formulas reach restarts, reduction and vivification, and are left to search."""
    with (
        mock.patch.object(options, "_INTERVAL_SCALE", 0.01),
        mock.patch.object(scheduler, "_LEAST_LITERALS", 10**6),
    ):
        yield


@pytest.mark.parametrize("kind", SOUND)
@pytest.mark.parametrize("algorithm", SEARCHES)
def test_answers_cores_and_proofs(algorithm, kind):
    answers = set()
    for seed in range(12):
        rng, proof = random.Random(seed), io.StringIO()
        learns = algorithm == "cdcl"
        clauses = any_formula(rng, small=True) if learns else random_formula(seed, 30, 120)
        assumed = [1, -2][: seed % 3]
        chosen = {"algorithm": algorithm, "structure": kind, "assumptions": assumed, "seed": seed}
        result = solve(clauses, proof=proof, **chosen)
        assert result.structure == kind.__name__
        assert result.satisfiable == solve(clauses, assumptions=assumed).satisfiable
        if not result:
            assert proofs.refutes(proof.getvalue() + "0\n", clauses + [[x] for x in result.core])
        answers.add(result.satisfiable)
    assert answers == {True, False}


def test_trail_makes_the_same_search_as_on_our_own():
    ours, own = (
        solve(UNSATISFIABLE, algorithm="trail", structure=s).stats for s in ("watched", TwoWatches)
    )
    assert (own.decisions, own.conflicts, own.stored) == (ours.decisions, ours.conflicts, 690)


def test_it_is_made_anew_when_clauses_are_forgotten():
    class Counting(TwoWatches):
        made = 0

        def __init__(self, clauses, variable_count):
            super().__init__(clauses, variable_count)
            Counting.made += 1

        def stored_size(self):
            return 77

    result = solve(families.pigeonhole(5), structure=Counting)
    assert (result.satisfiable, result.algorithm, result.stats.stored) == (False, "cdcl", 77)
    assert Counting.made > 3


@pytest.mark.parametrize("kind", SOUND)
@pytest.mark.parametrize("algorithm", ["auto", *SEARCHES])
def test_counts_and_models(algorithm, kind):
    chosen = {"algorithm": algorithm, "structure": kind}
    for seed in range(2):
        clauses = random_formula(seed, 24, 88)
        assert count(clauses, **chosen) == count(clauses)
        assert sorted(models(clauses, project=range(1, 9), **chosen)) == sorted(
            models(clauses, project=range(1, 9))
        )
        with short_slices(300):
            assert count(clauses, executor=Immediate(), **chosen) == count(clauses)


def test_long_searches_above_a_floor():
    """There the engine lets a learnt unit go unnoticed, which is no fault of the propagator."""
    for seed in range(2):
        clauses = random_formula(seed, 44, 170)
        for kind in SOUND:
            assert count(clauses, structure=kind) == count(clauses)
            assert all(
                brute.satisfies(m, clauses) for m in islice(models(clauses, structure=kind), 500)
            )


def test_it_travels_to_other_processes():
    assert count(families.queens(6), algorithm="trail", structure=TwoWatches, jobs=2) == 4
    with pytest.raises(UsageError, match="the structure Local must be at the top level"):
        solve([[1]], structure=type("Local", (Occurrences,), {}), jobs=2)


def test_a_solver_grows_and_is_copied_on_it():
    solver = Solver(structure=TwoWatches, with_proof=True)
    for size, clause in enumerate(UNSATISFIABLE, 1):
        solver.add_clause(clause)
        if size % 23 == 0:
            solver = pickle.loads(pickle.dumps(solver))
            assert solver.solve([3]) == solve(UNSATISFIABLE[:size], assumptions=[3]).satisfiable
    assert not solver.solve()
    assert proofs.refutes("\n".join(solver.get_proof()) + "\n", UNSATISFIABLE)


def answering(answer):
    return type("Odd", (Occurrences,), {"assign": lambda self, literal: answer})


def raising(method, error):
    def fail(self, *arguments):
        raise error

    return type("Odd", (Occurrences,), {method: fail})


FAULTS = [
    (own_parts.Eager, r"answered assign\(-?\d+\) with \(.*\), in which neither .* is false"),
    (own_parts.Inventive, "which is not one of its clauses"),
    (own_parts.Alarmist, "which is not one of its clauses"),
    (own_parts.Shallow, r"missed that \(.*\) implies -?\d+"),
    (own_parts.Calm, r"missed that \(.*\) is false"),
    (own_parts.Stubborn, "in which neither"),
    (answering(None), "with None, which is not a list of clauses"),
    (answering([5]), "with 5, which is not one of its clauses"),
    (answering([[]]), r"with \[\], which is not one of its clauses"),
    (answering([[[1], 2]]), "which is not one of its clauses"),
    (answering([(10**30, "x")]), "which is not one of its clauses"),
    (raising("__init__", KeyError(3)), r"failed in __init__.*test_own_propagator.py:\d+: KeyError"),
    (raising("assign", StopIteration()), r"failed in assign\(-?\d+\), at .*: StopIteration$"),
    (raising("unassign", SystemExit(20)), r"failed in unassign\(-?\d+\), at .*: SystemExit: 20"),
]


@pytest.mark.parametrize(("kind", "message"), FAULTS)
@pytest.mark.parametrize("algorithm", SEARCHES)
def test_nonsense_gets_an_error_that_names_it(algorithm, kind, message):
    proof, named = io.StringIO(), f"^the propagator {kind.__name__} .*{message}"
    with pytest.raises(TrisatError, match=named):
        solve(UNSATISFIABLE, algorithm=algorithm, structure=kind, proof=proof)
    assert proofs.is_sound(proof.getvalue(), UNSATISFIABLE)
    with pytest.raises(TrisatError, match=named):
        count(UNSATISFIABLE, algorithm=algorithm, structure=kind)


def test_learnt_clauses_count_too():
    with pytest.raises(TrisatError, match="Unteachable missed that"):
        solve(UNSATISFIABLE, structure=own_parts.Unteachable)
    with pytest.raises(TrisatError, match=r"failed in add_clause\(\(.*ValueError") as caught:
        solve(UNSATISFIABLE, structure=raising("add_clause", ValueError()))
    assert isinstance(caught.value.__cause__, ValueError)


def test_limits_and_interrupts_are_no_faults():
    endless = answering(iter(lambda: (1, 2), None))
    assert solve(UNSATISFIABLE, structure=endless, timeout=0.05).satisfiable is None
    with pytest.raises(TimeLimitError):
        count(families.pigeonhole(12), algorithm="trail", structure=Occurrences, timeout=0.05)
    with pytest.raises(KeyboardInterrupt):
        solve(UNSATISFIABLE, structure=raising("assign", KeyboardInterrupt()))


def test_what_cannot_run_is_refused():
    for algorithm in ("dp", "dpll"):
        with pytest.raises(UsageError, match="propagator Occurrences; these do: auto, trail"):
            solve([[1]], algorithm=algorithm, structure=Occurrences)
    with pytest.raises(UsageError, match="Bare lacks __init__ and add_clause and assign"):
        solve([[1]], structure=type("Bare", (Propagator,), {}))
    with pytest.raises(TrisatError, match="Odd gave 'big' as its stored_size"):
        solve([[1]], structure=type("Odd", (Occurrences,), {"stored_size": lambda self: "big"}))
