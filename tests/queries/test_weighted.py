import json
import random
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import assume, given, settings, strategies as st

from trisat import Cnf, InputError, TimeLimitError, count, models, read_dimacs, weighted_count
from trisat._api.jobs import new_job
from trisat._core.ordering import normalised
from trisat._core.packed import pack
from trisat._drivers.options import new_options
from trisat._engine.path import Path
from trisat._queries.circuit.evaluation import node_counts
from trisat._queries.counter.cache import Cache
from trisat._queries.counter.decomposition import best_decomposition
from trisat._queries.counter.preparation import Preparation
from trisat._queries.counter.semiring import Tracing, Weighting
from trisat._queries.counter.tables import BucketElimination
from trisat._queries.listing import first_model
from trisat._queries.weighted import weighted
from trisat.constraints import exactly, xor

from support import brute, corpus, countable
from support.countable import any_weights, true_models, weight_of, weightings
from support.strategies import formulas, literals, random_formula, variables
from support.workers import Immediate


@settings(max_examples=400)
@given(formulas, weightings, st.lists(literals, max_size=2), st.none() | st.lists(variables))
def test_agrees_with_truth_tables(clauses, weights, assumptions, project):
    expected = weight_of(true_models(clauses + [[x] for x in assumptions], project), weights)
    found = weighted_count(clauses, weights, variables=7, assumptions=assumptions, project=project)
    assert (found, type(found)) == (expected, Fraction)


@pytest.mark.parametrize("seed", range(60))
def test_every_simplification_keeps_the_weighted_count(seed):
    rng = random.Random(seed)
    clauses = [*countable.circuit(seed, inputs=9), [1, -50], [-1, 50], [30, 51], [-30, -51]]
    clauses += [[v, -v] for v in range(1, 10)]
    project = rng.choice([None, rng.sample(range(1, 52), 20)])
    weights = any_weights(rng, rng.sample(range(1, 52), rng.choice([0, 12, 51])), least=1)
    job = new_job(clauses, new_options(), project)
    unit, problem = weighted(job.problem, weights)
    job, expected = job.about(problem), weight_of(models(clauses, project=project), weights)
    if (model := first_model(job, "components")) is None:
        assert expected == 0
        return
    preparation = Preparation(job, model, keeps_projection=seed % 4 == 0)
    for step in (preparation.simplify, preparation.simplify_further):
        assert unit * step().result().counter().count(Path([], [])) == expected


@settings(max_examples=300)
@given(formulas, weightings)
def test_tables_give_weights_and_circuits(clauses, weights):
    assume(brute.is_satisfiable(clauses))
    packed, every = normalised(pack(clauses)), list(range(1, 8))
    whole = {x: int(12 * weights.get(x, 1)) for v in every for x in (v, -v)}
    tree, weighting, tracing = best_decomposition(packed, 7, 0), Weighting(7, whole), Tracing(every)
    expected = weight_of(true_models(clauses), whole)
    assert BucketElimination(packed, tree, every, weighting).count() == expected
    circuit = tracing.circuit(BucketElimination(packed, tree, every, tracing).count())
    assert node_counts(circuit, weighting)[circuit.root] == expected


@pytest.mark.parametrize("seed", range(12))
def test_workers_and_checkpoints_give_the_same_weight(seed, tmp_path):
    clauses = countable.uniform(seed)[:115]
    weights = any_weights(random.Random(seed), range(1, 41), least=1) | {1: -2, -1: 1}
    expected = weighted_count(clauses, weights)
    assert expected == sum(weighted_count(clauses, weights, assumptions=[x]) for x in (7, -7))
    options = {"executor": Immediate(), "checkpoint": tmp_path / "saved"}
    assert [weighted_count(clauses, weights, **options) for _ in range(2)] == [expected] * 2


def test_a_checkpoint_is_resumed_and_belongs_to_its_weights(tmp_path):
    clauses, path = random_formula(1, 64, 110), tmp_path / "saved"
    weights = {x: Fraction(2 + v % 3, 5) if x > 0 else -1 for v in range(1, 65) for x in (v, -v)}
    timeout = 0.05
    while True:
        try:
            found = weighted_count(clauses, weights, checkpoint=path, timeout=timeout)
            break
        except TimeLimitError:
            timeout *= 2
    assert found == weighted_count(clauses, weights) == weighted_count(clauses, weights, jobs=2)
    assert json.loads(path.read_text())["question"] == "weighted count"
    with pytest.raises(InputError, match="belongs to another"):
        weighted_count(clauses, weights | {1: 7}, checkpoint=path)
    with pytest.raises(InputError, match="belongs to 'weighted count'"):
        count(clauses, checkpoint=path)


@pytest.mark.parametrize("project", [None, [1, 2, 5, 11, 12]])
@pytest.mark.parametrize("trie", [exactly(range(1, 15), 7), xor(range(2, 14))], ids=["sum", "xor"])
def test_constraints(trie, project):
    weights = any_weights(random.Random(3), range(1, 15))
    every = brute.all_models(trie.clauses(), range(1, 15))
    every = {model for model in every if -3 in model and 12 in model}
    expected = weight_of(every if project is None else brute.projected(every, project), weights)
    asked = {"project": project, "variables": 14, "assumptions": [-3, 12]}
    assert weighted_count(trie, weights, **asked) == expected
    assert weighted_count(Cnf([], constraints=[trie]), weights, **asked) == expected


def test_the_cache_tells_zero_from_a_miss():
    cache = Cache(1 << 20)
    cache.put(b"zero", 0)
    assert (cache.get(b"zero"), cache.get(b"other")) == (0, None)


@pytest.mark.parametrize(
    "tenth", [0.1, np.float32(0.1), np.float64(0.1), Decimal("0.10"), Fraction(1, 10)], ids=repr
)
def test_a_float_is_the_decimal_that_it_prints_as(tenth):
    assert weighted_count([[1]], {np.int64(1): tenth}) == Fraction(1, 10)


def test_a_weighted_variable_belongs_to_the_question():
    assert weighted_count([[1]], {2: 2, -2: 3}) == 5
    assert weighted_count([[1]], {2: 2, -2: 3}, project=[1]) == 1
    assert weighted_count(Cnf([[1]], 2), {5: 2}) == 6


def test_nothing_underflows():
    units = [[v] for v in range(1, 2001)]
    assert weighted_count(units, dict.fromkeys(range(1, 2001), 1e-9)) == Fraction(1, 10**18000)


@pytest.mark.parametrize(
    ("weights", "cause"),
    [
        ([0.5], "must map literals to numbers"),
        ({0: 1}, "weight of 0: 0 is not a literal"),
        ({1: "0.5"}, "weight of 1: '0.5' is a str"),
        ({-1: 1j}, "weight of -1: 1j is a complex"),
        ({1: float("nan")}, "'nan' is not a number"),
        ({1: Decimal("1e99999999")}, "beyond the limit"),
    ],
)
def test_bad_weights(weights, cause):
    with pytest.raises(InputError, match=cause):
        weighted_count([[1]], weights)


def _quick(row):
    return "weighted" in row["kind"] and row["count"] and float(row["ganak_seconds"]) < 0.3


@pytest.mark.filterwarnings("ignore:.*the header declares")
@corpus.for_each_row(_quick, "counting.tsv")
def test_public_benchmarks(row):
    assert float(weighted_count(read_dimacs(corpus.FOLDER / row["path"]))) == pytest.approx(
        float(row["count"]), 1e-9
    )
