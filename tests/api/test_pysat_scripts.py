"""Scripts for PySAT, with only their import changed. Its installed examples are such scripts."""

import inspect
import pickle
from itertools import islice
from unittest import mock

import pytest
from pysat import solvers as theirs
from pysat.examples import hitman, lbx, mcsls, models, musx, rc2
from pysat.formula import CNF, WCNF

import trisat
from trisat import UsageError, families, solvers as ours

from support import brute
from support.strategies import random_formula

SEEDS = range(4)


def on_both(script):
    """The result of `script` on trisat, once it is known to have used it, and then on PySAT."""
    with mock.patch.object(ours.Solver, "_solve", autospec=True, wraps=None) as solve:
        solve.side_effect = trisat.Solver._solve
        patches = [
            mock.patch.object(module, "Solver", ours.Solver)
            for module in (hitman, lbx, mcsls, models, musx, rc2)
        ]
        for patch in patches:
            patch.start()
        try:
            found = script()
        finally:
            for patch in patches:
                patch.stop()
    assert solve.called
    return found, script()


def soft(clauses, weight=lambda number: 1):
    formula = WCNF()
    for number, clause in enumerate(clauses):
        formula.append(list(clause), weight=weight(number))
    return formula


@pytest.mark.parametrize("seed", SEEDS)
def test_musx_finds_a_minimal_core(seed):
    clauses = random_formula(seed, 8, 70)
    for found in on_both(lambda: musx.MUSX(soft(clauses), verbosity=0).compute()):
        core = [clauses[number - 1] for number in found]
        assert not brute.is_satisfiable(core)
        assert all(brute.is_satisfiable(core[:i] + core[i + 1 :]) for i in range(len(core)))


@pytest.mark.parametrize("options", [{}, {"exhaust": True, "minz": True, "adapt": True, "trim": 2}])
@pytest.mark.parametrize("kind", [rc2.RC2, rc2.RC2Stratified])
@pytest.mark.parametrize("seed", SEEDS)
def test_rc2_finds_the_same_cost(seed, kind, options):
    def cost():
        with kind(soft(random_formula(seed, 15, 110), lambda n: 1 + n % 3), **options) as tool:
            tool.compute()
            return tool.cost

    found, wanted = on_both(cost)
    assert found == wanted > 0


@pytest.mark.parametrize("use_cld", [False, True])
@pytest.mark.parametrize("kind", [mcsls.MCSls, lbx.LBX])
@pytest.mark.parametrize("seed", SEEDS)
def test_the_same_correction_sets(seed, kind, use_cld):
    def every_set():
        found = []
        with kind(soft(random_formula(seed, 5, 40)), use_cld=use_cld) as tool:
            for one in tool.enumerate():
                tool.block(one)
                found.append(sorted(one))
        return sorted(found)

    found, wanted = on_both(every_set)
    assert found == wanted != []


@pytest.mark.parametrize("htype", ["sorted", "lbx", "mcsls", "sat"])
def test_the_same_hitting_sets(htype):
    sets = [[1, 2, 3], [1, 4], [5, 6, 7], [2, 6], [3, 4, 7]]

    def every_set():
        with hitman.Hitman(sets, solver="mgh" if htype == "sat" else "g3", htype=htype) as tool:
            return sorted(map(sorted, tool.enumerate()))

    found, wanted = on_both(every_set)
    assert found == wanted != []


def test_the_same_models(capsys):
    def printed():
        formula = CNF(from_clauses=families.queens(5).clauses.copy())
        formula.atmosts = []
        with mock.patch.object(ours.Solver, "enum_models", trisat.Solver.enum_models):
            models.enumerate_models(formula, -1, "g3", projection=[1, 2, 3, 7])
        return sorted(line for line in capsys.readouterr().out.splitlines() if line[0] == "v")

    found, wanted = on_both(printed)
    assert found == wanted != []


def test_every_name_and_method_of_pysat_is_there():
    for name, value in vars(theirs).items():
        if inspect.isclass(value) and value.__module__ == theirs.__name__ and name[0] != "_":
            assert name in ours.__all__
    for kind in set(ours.__all__) - {"SolverNames", "NoSuchSolverError"}:
        for name in vars(getattr(theirs, kind)):
            assert name[0] == "_" or getattr(getattr(ours, kind), name).__doc__
    for key, names in vars(theirs.SolverNames).items():
        assert key[0] == "_" or getattr(ours.SolverNames, key) == names


def test_an_alias_takes_pysats_order_of_arguments_and_pickles():
    solver = pickle.loads(pickle.dumps(ours.Glucose3([[1], [-1]], False, False, True)))
    assert type(solver) is ours.Glucose3
    assert not solver.solve()
    assert solver.get_proof()[-1] == "0"
    assert ours.Solver("Cadical195", [[1]], native_card=False).solve()
    with pytest.raises(ours.NoSuchSolverError, match="no solver 'zchaff'"):
        ours.Solver("zchaff")


@pytest.mark.parametrize("name", ["m22", "g3", "minicard", "gc4", "cadical195"])
def test_a_script_is_offered_atmost_where_pysat_offers_it(name):
    solver = ours.Solver(name, [[1], [2]])
    with theirs.Solver(name) as peer:
        assert (
            solver.supports_atmost()
            == solver.copy().supports_atmost()
            == bool(peer.supports_atmost())
        )
    solver.add_atmost([1, 2], 1)
    assert not solver.solve()
    assert (ours.Minicard().supports_atmost(), ours.Glucose3().supports_atmost()) == (True, False)


@pytest.mark.parametrize("name", ["dec_budget", "observe"])
def test_what_is_lacking_is_refused_as_in_pysat(name):
    with pytest.raises(NotImplementedError, match="does not support"):
        getattr(ours.Solver(), name)([1, 2], 1)


@pytest.mark.parametrize("projection", [(), (4, 2, 1)])
def test_listing_follows_the_phases(projection):
    solver = ours.Solver(bootstrap_with=[[1, 2, 3], [-1, -2, -3]])
    plain = list(solver.enum_models(projection=projection or range(1, 5)))
    solver.set_phases([1, 2, -3, 4])
    found = list(solver.enum_models(projection=projection))
    assert found[0] == ([4, 2, 1] if projection else [1, 2, -3, 4])
    assert sorted(found) == sorted(plain)
    assert solver.nof_clauses() == 2
    assert list(islice(solver.enum_models([-1]), 1)) == [[-1, 2, -3, 4]]


@pytest.mark.parametrize("heuristic", [None, "vsids", "vmtf"])
def test_activities_choose_the_first_decision(heuristic):
    for first, model in ((1, [1, 2, -3]), (3, [-1, -2, 3])):
        solver = ours.Solver(bootstrap_with=[[-1, 2], [-3, -2]], heuristic=heuristic)
        solver.set_phases([1, 2, 3])
        solver.set_activities({first: 2.0, 4 - first: 1.0})
        scores = solver.get_activities([1, 3, 9])
        assert scores[first] > scores[4 - first] > scores[9] == 0
        assert solver.solve()
        assert solver.get_model() == model
    with pytest.raises(UsageError, match="finite and not negative"):
        solver.set_activities({1: float("nan")})


def test_new_revives_a_deleted_solver():
    solver = ours.Solver(bootstrap_with=[[1], [-1]])
    solver.new(bootstrap_with=[[2]])
    assert not solver.solve()
    solver.delete()
    solver.new(bootstrap_with=[[2]])
    assert solver.solve()
    assert solver.get_model() == [-1, 2]
    alias = ours.Glucose3()
    alias.delete()
    alias.new([[1]], True)
    assert alias.nof_clauses() == 1


def test_a_model_has_only_the_variables_of_its_own_time():
    solver = ours.Solver(bootstrap_with=[[1, 2**30], [-1]])
    assert solver.solve()
    solver.add_clause([7, 8])
    solver.propagate([9])
    assert solver.get_model() == [-1, 2**30]


def test_a_core_costs_no_search_and_a_model_outlives_new_clauses():
    solver = ours.Solver(bootstrap_with=[[*clause, 99] for clause in families.pigeonhole(4)])
    assert not solver.solve([-99])
    before = solver.accum_stats()
    assert (solver.get_core(), solver.accum_stats()) == ([-99], before)
    assert solver.solve([1])
    solver.add_clause([-1, 500])
    solver.propagate([-1])
    model = solver.get_model()
    assert (model[0], model[-1]) == (1, 99)


def test_shared_assumptions_are_not_propagated_again():
    solver = ours.Solver(bootstrap_with=[[-v, v + 1] for v in range(1, 1000)])
    for last in range(2001, 2021):
        assert solver.solve([1, last])
    assert solver.accum_stats()["propagations"] < 2000


def test_retired_clauses_are_dropped():
    solver = ours.Solver(bootstrap_with=random_formula(1, 50, 100))
    for selector, clause in enumerate(random_formula(2, 50, 3000), 51):
        solver.add_clause([*clause, -selector])
        solver.solve([selector])
        solver.add_clause([-selector])
    # Each clause would take seven words.
    assert solver._formula.ready([]).propagator.arena.size < 3000 * 7 // 10
