"""Constraints in `solve`, `count`, `models` and `Solver`."""

import math
import pickle
import random
from pathlib import Path

import pytest
from pysat.formula import CNFPlus

import trisat
import trisat.families
from trisat import ClauseList, Cnf, InputError, Solver, Trie, UsageError, count, models, solve
from trisat.constraints import at_most, exactly
from trisat.logic import parse

from support import brute
from support.arithmetic import Spec, any_spec, as_file, models_of
from support.command import read
from support.workers import Immediate

STORED = Path(__file__).parent / "stored"
N = 8


def any_problem(rng):
    specs = [any_spec(rng, N, 1) for _ in range(rng.randint(1, 3))]
    clauses = [[v * rng.choice((1, -1)) for v in rng.sample(range(1, N + 1), 3)] for _ in range(3)]
    return specs, clauses


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"algorithm": "cdcl"},
        {"algorithm": "cdcl", "techniques": {"gauss": False}},
        {"algorithm": "cdcl", "structure": "lazy-trie"},
        {"algorithm": "trail", "order": "reverse"},
        {"algorithm": "dpll"},
        {"algorithm": "dp"},
        {"executor": Immediate()},
    ],
    ids=lambda options: " ".join(v if isinstance(v, str) else k for k, v in options.items()),
)
def test_every_way_to_search_agrees_with_arithmetic(options):
    rng = random.Random(5)
    listing = {name: value for name, value in options.items() if name != "techniques"}
    for _ in range(30):
        specs, clauses = any_problem(rng)
        cnf, expected = read(as_file(specs, N, clauses)), models_of(specs, N, clauses)
        result = solve(cnf, **options)
        assert tuple(result.model) in expected if expected else result.satisfiable is False
        assert count(cnf, **listing) == len(expected)
        assert sorted(map(tuple, models(cnf, **listing))) == sorted(expected)
        assert count(cnf, project=[2, 5], **listing) == len(brute.projected(expected, [2, 5]))
        assert brute.all_models(Trie.from_clauses(cnf).clauses(), range(1, N + 1)) == expected


@pytest.mark.parametrize("seed", range(4))
def test_a_solver_agrees_with_arithmetic(seed):
    rng = random.Random(seed)
    for _ in range(25):
        solver, specs = Solver(), []
        for last in (4, 7, 10):
            specs.append(spec := any_spec(rng, last, 3, ("<=", "x")))
            if spec.relation == "x":
                solver.add_xor_clause(spec.literals, bool(spec.bound))
            else:
                solver.add_atmost(spec.literals, spec.bound, spec.weights)
            solver.add_clause([last, -last])
            assumed = [v * rng.choice((1, -1)) for v in rng.sample(range(1, last + 1), 3)]
            expected = models_of(specs, last, [[x] for x in assumed])
            if solver.solve(assumed):
                assert tuple(solver.get_model()) in expected
            else:
                assert set(solver.get_core()) <= set(assumed)
                assert not models_of(specs, last, [[x] for x in solver.get_core()])
            assert solver.nof_vars() == last
            assert set(map(tuple, solver.enum_models(assumed))) == expected
            solver = rng.choice([solver, solver.copy(), pickle.loads(pickle.dumps(solver))])


def test_propagation_finds_all_that_a_bound_implies():
    rng = random.Random(0)
    literals = [v * rng.choice((1, -1)) for v in range(1, 61)]
    solver = Solver()
    solver.add_atmost(literals, 25)
    solver.add_atmost([-x for x in literals], 40)
    for _ in range(20):
        rng.shuffle(literals)
        assert set(solver.propagate(literals[:24])[1]) == set(literals[:24])
        assert set(solver.propagate(literals[:25])[1]) == {*literals[:25], *negated(literals[25:])}
        false = negated(literals[:40])
        assert set(solver.propagate(false)[1]) == {*false, *literals[40:]}
        assert not solver.propagate(literals[:26])[0]


def negated(literals):
    return [-literal for literal in literals]


@pytest.mark.parametrize("relation", ["<=", ">=", "="])
def test_weights_too_large_for_a_trie_take_adders(relation):
    rng = random.Random(1)
    weights = [rng.randrange(10**9) for _ in range(60)]
    hidden = [v * rng.choice((1, -1)) for v in range(1, 61)]
    bound = sum(w for x, w in zip(hidden, weights, strict=True) if x > 0)
    spec = Spec(list(range(1, 61)), weights, relation, bound)
    expected = [m for m in brute.valuations(range(1, 8)) if spec.holds([*m, *hidden[7:]])]
    found = models(read(as_file([spec], 60)), assumptions=hidden[7:], project=range(1, 8))
    assert sorted(map(tuple, found)) == sorted(expected) != []


def rank(rows):
    """Over GF(2), of rows that are ints."""
    basis = {}
    for row in rows:
        while row.bit_length() in basis:
            row ^= basis[row.bit_length()]
        if row:
            basis[row.bit_length()] = row
    return len(basis)


@pytest.mark.parametrize("seed", range(6))
def test_dense_xors_need_no_search(seed):
    """Resolution could never refute these, so the answer shows that the matrix has them."""
    rng = random.Random(seed)
    rows = [rng.getrandbits(151) for _ in range(150 + seed % 3)]
    specs = [[v for v in range(1, 151) if row >> v & 1] for row in rows]
    specs = [Spec(x, [1] * len(x), "x", row & 1) for x, row in zip(specs, rows, strict=True)]
    has_model = rank(rows) == rank([row >> 1 for row in rows])
    result = solve(read(as_file(specs, 150)), algorithm="cdcl")
    assert (result.satisfiable, result.stats.conflicts <= 1) == (has_model, True)
    solver = Solver()
    for spec in specs:
        solver.add_xor_clause(spec.literals, rhs=spec.bound)
    assert solver.solve() == has_model


def test_helpers_never_collide_with_later_variables():
    solver = Solver(bootstrap_with=exactly(range(1, 101), 50))
    solver.add_atmost(range(1, 41), 20)
    assert solver.solve()
    solver.append_formula([[v] for v in range(101, 5000)])
    assert solver.solve(range(1, 21))
    assert [x for x in solver.get_model() if x > 100] == list(range(101, 5000))
    assert sum(0 < x <= 100 for x in solver.get_model()) == 50
    assert not solver.solve(range(1, 22))
    assert solver.get_core() == list(range(1, 22))
    assert solver.nof_clauses() == 2 * math.comb(100, 51) + 1 + 4899


def test_pysat_formulas_with_bounds():
    formula = CNFPlus()
    formula.append([1, 2])
    formula.append([[1, 2, 3], 1], is_atmost=True)
    formula.append([[1, 2], 2, [3, 2]], is_atmost=True)
    assert list(models(formula)) == list(Solver(bootstrap_with=formula).enum_models())
    assert list(models(formula)) == [[-1, 2, -3]]


def test_what_takes_only_clauses_never_drops_a_constraint(tmp_path):
    cnf = read("p knf 40 1\nk 20 " + " ".join(map(str, range(1, 41))) + " 0\n")
    for refuses in (list, ClauseList.from_clauses, trisat.families.shuffle, trisat.simplify):
        with pytest.raises(trisat.TrisatError, match="constraints"):
            refuses(cnf)
    with pytest.raises(UsageError, match="no proof"):
        solve(cnf, proof=tmp_path / "proof")
    assert not (tmp_path / "proof").exists()
    with pytest.raises(UsageError, match="with a proof"):
        Solver(with_proof=True).add_atmost([1, 2], 1)
    with pytest.raises(UsageError, match="helper variables"):
        solve(cnf, algorithm="dpll", heuristic=lambda rest: rest.first_literal())
    assert Cnf(cnf, 50).constraints == cnf.constraints


def test_a_checkpoint_knows_its_constraints(tmp_path):
    first, second = (Cnf([], constraints=[at_most(range(1, 31), k)]) for k in (10, 11))
    model = solve(first, checkpoint=tmp_path / "saved").model
    assert solve(first, checkpoint=tmp_path / "saved").model == model
    with pytest.raises(InputError, match="another formula"):
        solve(second, checkpoint=tmp_path / "saved")


def test_version_2_of_the_pickles_opens():
    stored = pickle.loads((STORED / "version-2.pickle").read_bytes())
    assert stored["cnf"] == read("p cnf+ 4 3\n1 2 0\nx 1 -3 0\nw 2*1 3*4 <= 4\n")
    assert stored["formula"] == parse("AtMost(1, p, Exactly(2, q, r, p))")
    solver = stored["solver"]
    assert (solver.nof_vars(), solver.solve(range(1, 11)), solver.solve(range(1, 12))) == (
        31,
        True,
        False,
    )
    assert not solver.solve([30, 31])
