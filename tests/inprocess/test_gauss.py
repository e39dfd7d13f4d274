"""Gaussian elimination, against truth tables and both proof checkers."""

import io
import random
from itertools import combinations

import pytest

from trisat import families, solve
from trisat._core.budget import UNLIMITED, Budget
from trisat._core.extension import Extension
from trisat._core.ordering import normalised
from trisat._core.packed import pack
from trisat._engine.monitor import Monitor
from trisat._inprocess.buckets import Buckets
from trisat._inprocess.gauss import Gauss
from trisat._inprocess.occurrences import Occurrences
from trisat._inprocess.xors import find_xors

from support import brute, lrat, proofs
from support.generators import xor
from support.strategies import random_formula


def occurrences_of(clauses):
    packed = normalised(pack(clauses))
    count = packed.max_variable()
    return Occurrences(packed, count, Monitor(Budget()), list(range(1, count + 1)), Extension())


def system(rng, variables, equations, lengths=(3,)):
    rows = [rng.sample(range(1, variables + 1), rng.choice(lengths)) for _ in range(equations)]
    return [clause for row in rows for clause in xor(row, rng.randrange(2))]


@pytest.mark.parametrize("length", range(2, 10))
def test_an_xor_needs_all_its_clauses(length):
    clauses = xor(range(1, length + 1), 1)
    assert find_xors(occurrences_of(clauses + clauses[:1])).count() == 1
    assert find_xors(occurrences_of(clauses[1:] + clauses[-1:])).count() == 0
    assert find_xors(occurrences_of(clauses + xor(range(1, length + 1), 0))).count() == 2


def test_it_finds_every_unit_and_equivalence_and_no_other():
    found = set()
    for seed in range(200):
        rng = random.Random(seed)
        clauses = system(rng, 9, rng.randint(4, 9), (3, 3, 4, 5))
        occurrences = occurrences_of(clauses)
        Gauss(seed).run(Buckets(occurrences), UNLIMITED)
        after = [list(clause) for clause in occurrences.result(True).tuples()]
        models = brute.all_models(clauses, range(1, 10))
        assert brute.all_models(after, range(1, 10)) == models
        assert (after == [[]]) == (not models)
        found.update(map(len, after))
        short = brute.all_models([c for c in after if len(c) < 3], range(1, 10))
        for i, j in combinations(range(9), 2):
            assert {(m[i], m[j]) for m in short} == {(m[i], m[j]) for m in models}
    assert {0, 1, 2} <= found


@pytest.mark.parametrize(("form", "checker"), [("lrat", lrat), ("drat", proofs)])
def test_a_refutation_needs_no_search_and_is_proved(form, checker):
    clauses, proof = list(families.shuffle(families.tseitin(50), 1)), io.StringIO()
    result = solve(clauses, algorithm="cdcl", proof=proof, proof_format=form)
    assert (result.satisfiable, result.stats.decisions) == (False, 0)
    assert checker.refutes(proof.getvalue(), clauses)
    without = solve(families.tseitin(16), algorithm="cdcl", techniques={"gauss": False})
    assert without.stats.decisions > 0


@pytest.mark.parametrize(("form", "checker"), [("lrat", lrat), ("drat", proofs)])
def test_units_and_equivalences_are_proved_beside_other_clauses(form, checker):
    refuted = 0
    for seed in range(25):
        rng, proof = random.Random(seed), io.StringIO()
        clauses = system(rng, 14, 12, (3, 3, 4)) + random_formula(seed, 14, 20)
        result = solve(clauses, algorithm="cdcl", proof=proof, proof_format=form)
        refuted += not result
        assert result or checker.refutes(proof.getvalue(), clauses)
    assert refuted > 10


@pytest.mark.parametrize("seed", [0, 1])
def test_a_system_with_many_solutions_is_solved_without_a_conflict(seed):
    clauses = system(random.Random(3), 600, 500, (3, 4))
    result = solve(clauses, algorithm="cdcl", seed=seed)
    assert brute.satisfies(result.model, clauses)
    assert result.stats.conflicts == 0


def test_the_proof_of_a_satisfiable_system_stays_small():
    rng, proof = random.Random(0), io.StringIO()
    rows = [[v, *rng.sample(range(1, v), 2)] for v in range(13, 6000)]
    clauses = families.shuffle([c for row in rows for c in xor(row, rng.randrange(2))], 1)
    assert solve(clauses, algorithm="cdcl", proof=proof, techniques={"lucky": False})
    assert proof.getvalue().count("\n") < 80 * len(rows)
