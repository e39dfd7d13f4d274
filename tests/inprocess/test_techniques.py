"""Each technique alone, on a formula made for it, and on random ones against truth tables."""

import io
import random
import re

import pytest

from trisat import families, solve
from trisat._core.budget import UNLIMITED, Budget
from trisat._core.extension import Extension
from trisat._core.ordering import normalised
from trisat._core.packed import pack
from trisat._drivers import options
from trisat._drivers.registry import DRIVERS
from trisat._engine.monitor import Monitor
from trisat._inprocess import scheduler
from trisat._inprocess.addition import Addition
from trisat._inprocess.buckets import Buckets
from trisat._inprocess.congruence import Congruence
from trisat._inprocess.gauss import Gauss
from trisat._inprocess.occurrences import Occurrences
from trisat._inprocess.probing import Probing
from trisat._inprocess.simplifier import Simplifier
from trisat._inprocess.substitution import Substitution
from trisat._inprocess.sweeping import Sweeping

from support import brute, proofs
from support.generators import gate, xor
from support.strategies import random_formula

TECHNIQUES = {
    "gauss": lambda: Gauss(0),
    "substitute": Substitution,
    "congruence": Congruence,
    "probe": Probing,
    "sweep": Sweeping,
    "eliminate": Simplifier,
}
NOTHING = dict.fromkeys(DRIVERS["cdcl"].techniques, False)


@pytest.fixture(autouse=True)
def no_formula_is_small(monkeypatch):
    monkeypatch.setattr(scheduler, "_LEAST_LITERALS", 0)


def after(technique, clauses, keep=()):
    packed = normalised(pack(clauses))
    count = packed.max_variable()
    occurrences = Occurrences(packed, count, Monitor(Budget()), list(keep), Extension(), 5)
    occurrences.apply_facts()
    if not occurrences.refuted:
        technique.run(Buckets(occurrences), UNLIMITED)
    return [list(clause) for clause in occurrences.result(True).tuples()], occurrences.extension


def small_circuit(rng):
    """Few inputs and kinds, so that gates often repeat."""
    clauses = random_formula(rng.random(), 9, rng.randint(0, 9), (2, 2, 3))
    for out in range(4, 10):
        pins = [rng.choice((v, v, -v)) for v in rng.sample(range(1, min(out, 6)), 3)]
        kind = rng.choice("&^?3")
        clauses += xor([out, *pins], 0) if kind == "3" else gate(kind, out, *pins)
    return clauses


@pytest.mark.parametrize("name", TECHNIQUES)
def test_a_technique_only_quantifies_variables_away(name):
    changes = 0
    for seed in range(150):
        rng = random.Random(seed)
        clauses, keep = small_circuit(rng), rng.sample(range(1, 10), rng.randint(0, 4))
        simpler, extension = after(TECHNIQUES[name](), clauses, keep)
        changes += len(simpler) != len(clauses)
        seen = {*brute.variables_of(simpler), *keep}

        def projected(formula, seen=seen):
            everything = brute.all_models(formula, range(1, 10))
            return {tuple(x for x in model if abs(x) in seen) for model in everything}

        assert projected(simpler) == projected(clauses)
        for model in projected(simpler):
            full = extension.extend(list(model), 9)
            assert brute.satisfies(full, clauses)
            assert set(model) <= set(full)
    assert changes > 10


def twins(first, second):
    """Two chains of gates on the same inputs, whose ends must differ."""
    clauses, ends = [], []
    for make, base in ((first, 100), (second, 200)):
        for step in range(30):
            clauses += make(base + step + 1, base + step if step else 1, 2 + step, 40 + step)
        ends.append(base + 30)
    return clauses + xor(ends, 1)


def xor_by_ands(out, a, b, _):
    left, right = out + 300, out + 600
    return (
        gate("&", left, a, -b, 0) + gate("&", right, -a, b, 0) + gate("&", -out, -left, -right, 0)
    )


def of_kind(kind):
    return lambda out, *pins: xor([out, *pins], 0) if kind == "3" else gate(kind, out, *pins)


REFUTED = [
    *(("congruence", twins(of_kind(kind), of_kind(kind))) for kind in "&^?3"),
    ("sweep", twins(of_kind("^"), xor_by_ands)),
    ("substitute", [clause for v in range(1, 8) for clause in xor([v, v % 7 + 1], 1)]),
    ("probe", [[-1, 2], [-1, 3], [-2, -3], [1, 4], [1, 5], [-4, -5]]),
]


@pytest.mark.parametrize(("name", "clauses"), REFUTED, ids=[name for name, _ in REFUTED])
def test_a_technique_refutes_its_own_kind_of_formula_with_a_proof(name, clauses):
    assert after(TECHNIQUES[name](), clauses)[0] == [[]]
    proof, techniques = io.StringIO(), NOTHING | {"simplify": True, "eliminate": True, name: True}
    result = solve(clauses, algorithm="cdcl", techniques=techniques, proof=proof)
    assert (result.satisfiable, result.stats.decisions) == (False, 0)
    assert proofs.refutes(proof.getvalue(), clauses)
    proofs.live_clauses(proof.getvalue(), clauses)


def test_the_bound_grows_from_round_to_round():
    clauses = [[1, 2], [1, 3], [1, 4], [-1, 5], [-1, 6], [-1, 7]]
    simplifier = Simplifier()
    rounds = [after(simplifier, clauses, range(2, 8))[0] for _ in range(4)]
    assert list(map(len, rounds)) == [6, 6, 6, 9]


def test_a_product_of_clauses_gets_a_variable_and_a_proof(monkeypatch):
    monkeypatch.setattr(scheduler, "_ROUNDS_BEFORE_ADDING", 0)
    clauses = [[a, b] for a in range(1, 6) for b in range(6, 11)]
    shorter = after(Addition(), clauses)[0]
    assert len(shorter) == 10
    assert brute.projected(brute.all_models(shorter), range(1, 11)) == brute.all_models(clauses)
    proof, holes = io.StringIO(), list(families.pigeonhole(6))
    assert not solve(holes, algorithm="cdcl", proof=proof)
    assert max(map(int, re.findall(r"\d+", proof.getvalue()))) > 42
    assert proofs.refutes(proof.getvalue(), holes)


def test_a_lucky_model_takes_no_conflict():
    """All true is a model. With its first variable false, the formula is hard."""
    clauses = [[1, *(x + (1 if x > 0 else -1) for x in c)] for c in families.pigeonhole(5)]
    lucky, unlucky = (
        solve(clauses, algorithm="cdcl", techniques=NOTHING | {"lucky": is_on}).stats.conflicts
        for is_on in (True, False)
    )
    assert lucky == 0 < unlucky


def test_no_variable_goes_without_eliminate():
    clauses = [*families.pigeonhole(4), [1, -30], [-1, 30], [30, 5, 9]]
    assert solve(clauses, algorithm="cdcl", techniques={"eliminate": False}).stats.eliminated == 0


@pytest.mark.parametrize("structure", ["list", "lazy-trie"])
def test_a_round_does_not_cut_short_the_proof_of_a_clause_set(structure, monkeypatch):
    monkeypatch.setattr(options, "_INTERVAL_SCALE", 1e-4)
    for seed in range(8):
        clauses, proof = random_formula(seed, 40, 175), io.StringIO()
        result = solve(clauses, structure=structure, proof=proof, techniques={"lucky": False})
        assert (proofs.is_sound if result else proofs.refutes)(proof.getvalue(), clauses)


def test_no_variable_is_added_beyond_what_a_checker_can_read():
    shift, proof = 2**31 - 2 - 42, io.StringIO()
    clauses = [[x + shift if x > 0 else x - shift for x in c] for c in families.pigeonhole(6)]
    assert not solve(clauses, proof=proof)
    assert max(map(int, re.findall(r"\d+", proof.getvalue()))) == 2**31 - 2


ODD = {
    "chain of equivalences": lambda n: [c for v in range(1, n) for c in xor([v, v + 1], 0)],
    "equivalences in a long clause": lambda n: [
        *(c for v in range(1, n, 2) for c in xor([v, v + 1], 0)),
        range(1, n + 1),
    ],
    "failed literals in a long clause": lambda n: [
        *([-v - 1, sign * v] for v in range(1, n, 2) for sign in (1, -1)),
        range(1, n + 1),
    ],
}


@pytest.mark.parametrize("shape", ODD)
def test_the_work_of_a_round_is_linear(shape):
    def visits(count):
        result = solve(ODD[shape](count), algorithm="cdcl", techniques={"lucky": False}, timeout=60)
        assert result.satisfiable
        return result.stats.visits

    assert visits(100_000) < 15 * visits(10_000)
