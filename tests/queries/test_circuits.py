import io
import math
import pickle
from collections import Counter
from fractions import Fraction
from pathlib import Path

import nnf.dsharp
import pytest
from hypothesis import given, settings, strategies as st

from trisat import (
    Cnf,
    InputError,
    InputWarning,
    TimeLimitError,
    UsageError,
    count,
    logic,
    models,
    sample,
    to_ddnnf,
)  # fmt: skip
from trisat.constraints import exactly

from support import brute, countable
from support.countable import probabilities, true_models, weight_of, weightings
from support.strategies import formulas, literals, random_formula, variables

projections = st.none() | st.lists(variables)


def written(circuit):
    text = io.StringIO()
    circuit.write(text)
    return text.getvalue()


def models_of_decision_dnnf(text):
    """Checks the header, that the circuit is smooth, and that each OR decides its variable."""
    header, *lines = map(str.split, text.splitlines())
    sets, edges = [], 0
    for kind, *words in lines:
        numbers = list(map(int, words))
        if kind == "L":
            sets.append({frozenset(numbers)})
            continue
        size, *children = numbers[kind == "O" :]
        edges, parts = edges + size, [sets[child] for child in children]
        assert size == len(children)
        if kind == "O" and parts:
            signs = [{x for model in part for x in model if abs(x) == numbers[0]} for part in parts]
            assert sorted(map(tuple, signs)) == [(-numbers[0],), (numbers[0],)]
            assert len({frozenset(map(abs, model)) for part in parts for model in part}) == 1
        found = set().union(*parts) if kind == "O" else {frozenset()}
        for part in parts if kind == "A" else ():
            assert set(map(abs, min(found))).isdisjoint(map(abs, min(part)))
            found = {a | b for a in found for b in part}
        sets.append(found)
    assert header[:3] == ["nnf", str(len(lines)), str(edges)]
    return {tuple(sorted(model, key=abs)) for model in sets[-1]}


@settings(max_examples=300)
@given(formulas, projections, weightings, st.lists(literals, max_size=3))
def test_a_circuit_has_the_models_of_its_formula(clauses, project, weights, assumed):
    circuit, every = to_ddnnf(clauses, variables=7, project=project), true_models(clauses, project)
    assert models_of_decision_dnnf(written(circuit)) == every
    assumed = [x for x in assumed if abs(x) in circuit.variables]
    under = [model for model in every if set(assumed) <= set(model)]
    assert (circuit.count(), circuit.count(assumed)) == (len(every), len(under))
    assert circuit.weighted_count(weights, assumed) == weight_of(under, weights)
    again = pickle.loads(pickle.dumps(circuit))
    assert (again, hash(again), written(again)) == (circuit, hash(circuit), written(circuit))


@settings(max_examples=300)
@given(formulas, projections, probabilities)
def test_marginals(clauses, project, weights):
    circuit, every = to_ddnnf(clauses, variables=7, project=project), true_models(clauses, project)
    if (total := weight_of(every, weights)) == 0:
        with pytest.raises(InputError, match="weighs 0" if every else "unsatisfiable"):
            circuit.marginals(weights)
        return
    true = {v: weight_of([m for m in every if v in m], weights) for v in circuit.variables}
    assert circuit.marginals(weights) == {v: Fraction(w) / total for v, w in true.items()}


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize("family", [countable.banded, countable.circuit, countable.uniform])
def test_an_outside_reader_counts_the_same(family, seed):
    clauses = family(seed)
    circuit = to_ddnnf(clauses)
    sentence = nnf.dsharp.loads(written(circuit))
    sentence.mark_deterministic()
    assert sentence.decomposable()
    assert sentence.model_count() == circuit.count() == count(clauses)
    for v, marginal in list(circuit.marginals().items())[::9] if circuit.count() else ():
        assert marginal * circuit.count() == count(clauses, assumptions=[v])


def test_many_components_are_all_multiplied():
    clauses = [[v + k, v + k + 1] for v in range(1, 500, 20) for k in range(17)]
    weights = dict.fromkeys(range(1, 500, 20), 2)
    circuit, path = to_ddnnf(clauses), to_ddnnf(clauses[:17])
    assert circuit.count() == count(clauses) == path.count() ** 25
    assert circuit.weighted_count(weights) == path.weighted_count({1: 2}) ** 25
    assert nnf.dsharp.loads(written(circuit)).decomposable()


def test_a_constraint_compiles_without_helpers():
    small = exactly(range(2, 16), 7)
    assert models_of_decision_dnnf(written(to_ddnnf(small))) == set(map(tuple, models(small)))
    circuit = to_ddnnf(exactly(range(1, 101), 25), variables=101)
    assert circuit.count() == 2 * math.comb(100, 25)
    assert Counter(circuit.marginals().values()) == {Fraction(1, 4): 100, Fraction(1, 2): 1}
    for model in sample(exactly(range(1, 101), 25), 20):
        assert sum(literal > 0 for literal in model) == 25


def chi_squared(drawn, models, weights):
    """In standard deviations above its mean."""
    seen, total = Counter(map(tuple, drawn)), weight_of(models, weights)
    expected = {m: len(drawn) * weight_of([m], weights) / total for m in models}
    expected = {model: number for model, number in expected.items() if number > 0}
    assert seen.keys() <= expected.keys()
    statistic = sum((seen[model] - e) ** 2 / e for model, e in expected.items())
    return (statistic - len(expected) + 1) / math.sqrt(2 * len(expected))


@pytest.mark.parametrize("project", [None, [1, 3, 8, 9, 12, 15, 17]])
@pytest.mark.parametrize("weights", [{}, {1: 3, 9: 0.25, -9: 0.5, 17: 2}, {12: 0, -3: 2}])
@pytest.mark.parametrize("seed", range(3))
def test_samples_have_the_right_distribution(seed, weights, project):
    cnf = Cnf(countable.circuit(seed, inputs=6, gates=10)[:-4], 17)
    every = set(map(tuple, models(cnf, project=project)))
    direct = sample(cnf, 4000, weights=weights, project=project, seed=seed)
    compiled = to_ddnnf(cnf, project=project).sample(4000, weights=weights, seed=seed)
    for drawn in (direct, compiled):
        assert chi_squared(drawn, every, weights) < 4
        assert chi_squared(drawn, every, weights | {-17: 3}) > 4


def test_samples_are_independent_and_seeded():
    clauses = [[1, 2], [2, 3]]
    drawn = sample(clauses, 5000)
    pairs = [a + b for a, b in zip(drawn[::2], drawn[1::2], strict=True)]
    every = brute.all_models(clauses)
    assert chi_squared(pairs, {a + b for a in every for b in every}, {}) < 4
    assert sample(clauses, 50) == drawn[:50]
    assert len({str(sample(clauses, 50, seed=seed)) for seed in (0, 1, -1, 2**70)}) == 4


def test_samples_by_name():
    drawn = logic.sample("(a | b) & (b -> c)", 300, project=["a", "c"], weights={"~a": 0.5})
    assert {tuple(valuation.items()) for valuation in drawn} == {
        tuple(valuation.items()) for valuation in logic.models("a | c")
    }
    assert logic.sample("a | b", 1, weights={logic.Atom("a"): 0}) == [{"a": False, "b": True}]
    with pytest.raises(InputError, match="weight of 'c': it is neither an atom"):
        logic.sample("a | b", 1, weights={"c": 1})
    with pytest.raises(InputError, match="weight of '~b': it is negative"):
        logic.sample("a | b", 1, weights={"~b": -1})


@pytest.mark.parametrize(
    ("clauses", "weights", "cause"),
    [
        ([[1], [-1]], {}, "unsatisfiable"),
        ([[1]], {1: 0}, "weighs 0"),
        ([[1]], {2: 0, -2: 0}, "weighs 0"),
        ([[1, 2]], {-2: -1}, "weight of -2: it is negative"),
    ],
)
def test_no_distribution(clauses, weights, cause):
    with pytest.raises(InputError, match=cause):
        sample(clauses, 1, weights=weights)
    with pytest.raises(InputError, match=cause):
        to_ddnnf(clauses).sample(1, weights=weights)


def test_refusals():
    for n in (-1, 1.5, None):
        with pytest.raises(UsageError, match="number of samples"):
            sample([[1]], n)
    with pytest.raises(InputError, match="2 is outside the circuit's projection"):
        to_ddnnf([[1, 2]], project=[1]).count([2])
    with pytest.raises(TimeLimitError):
        to_ddnnf(random_formula(0, 300, 600), timeout=0.2)
    with pytest.raises(AttributeError):
        to_ddnnf([[1]]).variables = ()
    with pytest.warns(InputWarning, match="MUST MULTIPLY BY is ignored"):
        assert to_ddnnf(Cnf([[1]], comments=["MUST MULTIPLY BY 2 0"])).count() == 1


def test_the_first_pickle_format_stays_readable():
    circuit = pickle.loads((Path(__file__).parent / "ddnnf-1.pickle").read_bytes())
    assert (circuit.variables, circuit.count()) == ((1, 2, 3, 4), 8)
    assert circuit.weighted_count() == Fraction(16, 5)
    assert circuit.marginals({})[1] == Fraction(3, 4)
