import threading

import pytest
from hypothesis import settings, strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, rule
from pysat.formula import CNF
from pysat.solvers import Solver as PySolver

from trisat import (
    InputError,
    InputWarning,
    Solver,
    TimeLimitError,
    UnknownResultError,
    UsageError,
    limits,
)
from trisat._drivers.registry import ACTIVITY, STRUCTURES
from trisat.families import pigeonhole

from support import brute
from support.proofs import refutes
from support.strategies import clauses, literals, random_formula

assumptions = st.lists(literals, max_size=4)


class AgainstTruthTables(RuleBasedStateMachine):
    @initialize(structure=st.sampled_from([*STRUCTURES]), heuristic=st.sampled_from([*ACTIVITY]))
    def start(self, structure, heuristic):
        self.solver = Solver(structure=structure, heuristic=heuristic)
        self.clauses = []

    def under(self, literals):
        return self.clauses + [[literal] for literal in literals]

    @rule(formula=st.lists(clauses, min_size=1, max_size=4), at_once=st.booleans())
    def add(self, formula, at_once):
        self.clauses += formula
        if at_once:
            self.solver.append_formula(formula)
        elif not all([self.solver.add_clause(clause, no_return=False) for clause in formula]):  # noqa: C419
            assert not brute.is_satisfiable(self.clauses)
        assert self.solver.nof_clauses() == len(self.clauses)

    @rule(literals=assumptions)
    def solve(self, literals):
        solver = self.solver
        assert solver.solve(literals) == brute.is_satisfiable(self.under(literals))
        if solver.get_status():
            assert list(map(abs, solver.get_model())) == list(range(1, solver.nof_vars() + 1))
            assert brute.satisfies(solver.get_model(), self.under(literals))
            assert solver.get_core() is None
        else:
            assert set(solver.get_core()) <= set(literals)
            assert not brute.is_satisfiable(self.under(solver.get_core()))
            assert solver.get_model() is None

    @rule(literals=assumptions, saving=st.booleans())
    def propagate(self, literals, saving):
        consistent, implied = self.solver.propagate(literals, saving)
        if consistent:
            assert not any(brute.is_satisfiable(self.under([*literals, -x])) for x in implied)
        else:
            assert not brute.is_satisfiable(self.under(literals))

    @rule(literals=assumptions)
    def set_phases(self, literals):
        self.solver.set_phases(literals)

    @rule(literals=assumptions)
    def enumerate(self, literals):
        variables = range(1, max([self.solver.nof_vars(), *map(abs, literals)]) + 1)
        found = sorted(map(tuple, self.solver.enum_models(literals)))
        assert found == sorted(brute.all_models(self.under(literals), variables))


TestAgainstTruthTables = AgainstTruthTables.TestCase
TestAgainstTruthTables.settings = settings(max_examples=150, stateful_step_count=25)


@pytest.mark.parametrize("structure", ["trie-index", "watched", "counters"])
@pytest.mark.parametrize("heuristic", ACTIVITY)
def test_a_growing_formula_agrees_with_minisat(structure, heuristic):
    ours, theirs = Solver(structure=structure, heuristic=heuristic, with_proof=True), PySolver()
    added = []
    for step in range(1, 60):
        size = min(10 * step, 150)
        fresh = random_formula(step, size, 8 if size < 150 else 18)
        added += fresh
        ours.append_formula(fresh)
        theirs.append_formula(fresh)
        for assumed in random_formula(-step, size + 5, 3, (0, 4, 9)):
            assert ours.solve(assumed) == theirs.solve(assumed)
            if ours.get_status():
                assert brute.satisfies(ours.get_model(), added + [[x] for x in assumed])
            else:
                assert not theirs.solve(ours.get_core())
    assert not ours.solve()
    assert refutes("\n".join(ours.get_proof()), added)


def test_learnt_clauses_survive_calls_and_new_variables():
    solver = Solver(bootstrap_with=[[*clause, 100] for clause in pigeonhole(6)])
    assert not solver.solve([-100])
    conflicts = solver.accum_stats()["conflicts"]
    solver.append_formula([v, v + 1] for v in range(200, 600))
    assert not solver.solve([-100])
    assert solver.accum_stats()["conflicts"] == conflicts > 100
    assert solver.get_core() == [-100]


def test_takes_what_pysat_scripts_pass():
    formula = CNF(from_clauses=[[1, 2], [-1, 4]])
    for solver in (Solver("g3", formula), Solver(formula), Solver(bootstrap_with=formula.clauses)):
        solver.set_phases(literals=[1, 2])
        assert solver.solve(assumptions=[])
        assert solver.get_model() == [1, 2, -3, 4]
        assert solver.propagate(assumptions=[1]) == (True, [1, 4])
        assert sorted(solver.enum_models(projection=[2, 1])) == [[-2, 1], [2, -1], [2, 1]]
        assert set(solver.accum_stats()) == {"restarts", "conflicts", "decisions", "propagations"}
        assert 0 < solver.time() <= solver.time_accum()


def test_enumeration_obeys_clauses_added_meanwhile():
    solver = Solver(bootstrap_with=[[1, 2, 3]])
    found = []
    for model in solver.enum_models():
        found.append(model[0])
        solver.add_clause([-model[0]])
    assert sorted(found) == [-1, 1]


def test_enumeration_extends_its_models_to_new_variables():
    solver = Solver(bootstrap_with=[[1, 2]])
    found = solver.enum_models()
    first = next(found)
    solver.add_clause([4])
    rest = brute.all_models([[1, 2], [4], [-x for x in first]], range(1, 5))
    assert sorted(map(tuple, found)) == sorted(rest)


def test_get_model_follows_an_enumeration_and_is_then_as_before():
    solver = Solver(bootstrap_with=[[1, 2]])
    assert solver.solve([-1])
    assert [solver.get_model() == model for model in solver.enum_models([1])] == [True, True]
    assert [solver.get_model()[0] for _ in solver.enum_models([1], projection=[2])] == [1, 1]
    assert solver.get_model() == [-1, 2]


def test_an_interrupt_stops_an_enumeration():
    for formula in (random_formula(1, 500, 2250), [[1, 60]]):
        solver = Solver(bootstrap_with=formula)
        threading.Timer(0.1, solver.interrupt).start()
        with pytest.raises(UnknownResultError, match="interrupted"):
            sum(1 for _ in solver.enum_models())


@pytest.mark.parametrize("budget", ["conf_budget", "prop_budget"])
def test_budgets_bind_only_limited_calls(budget):
    solver = Solver(bootstrap_with=pigeonhole(6))
    getattr(solver, budget)(20)
    assert solver.solve_limited() is None
    assert solver.get_status() is solver.get_model() is solver.get_core() is None
    assert solver.accum_stats()["conflicts"] < 40
    assert solver.accum_stats()["propagations"] >= 20
    assert solver.solve() is False


def test_interrupt_from_another_thread():
    solver = Solver(bootstrap_with=[[*clause, 900] for clause in pigeonhole(13)])
    threading.Timer(0.1, solver.interrupt).start()
    assert solver.solve_limited([-900], expect_interrupt=True) is None
    assert solver.solve_limited([900]) is None
    assert solver.solve([900])
    solver.clear_interrupt()
    assert solver.solve_limited([900])
    threading.Timer(0.2, solver.interrupt).start()
    with pytest.raises(UnknownResultError):
        solver.solve([-900])


def test_an_error_loses_no_clause():
    solver = Solver(bootstrap_with=[[*clause, 900] for clause in pigeonhole(13)])
    with pytest.raises(TimeLimitError), limits(timeout=0.05):
        solver.solve([-900])
    with pytest.raises(InputError, match="clause 2"):
        solver.append_formula([[-900], [0]])
    assert solver.solve([900])
    assert not solver.solve([-900, *range(1, 183)])


def test_huge_variables_and_deleted_solvers():
    with Solver(bootstrap_with=[[2_000_000_000], [-5]]) as solver:
        assert solver.solve()
        assert solver.get_model() == [-5, 2_000_000_000]
    with pytest.raises(UsageError, match="deleted"):
        solver.solve()


@pytest.mark.parametrize("projection", [(), range(1, 41)])
def test_clauses_that_are_added_while_listing_prune_the_rest(projection):
    solver, firsts = Solver(bootstrap_with=[[1, 40]]), []
    for model in solver.enum_models(projection=projection):
        firsts.append(model[0])
        solver.add_clause([-model[0]])
    assert sorted(firsts) == [-1, 1]


def test_no_model_comes_twice_after_a_clause_is_added_while_listing():
    solver, found = Solver(bootstrap_with=[[1, 2, 3, 4, 5]]), []
    for model in solver.enum_models():
        found.append(tuple(model))
        if len(found) == 7:
            solver.add_clause([-2, 5])
    later = brute.all_models([[1, 2, 3, 4, 5], [-2, 5]]) - set(found[:7])
    assert sorted(found[7:]) == sorted(later)


def test_a_dict_of_truth_values_gets_a_warning():
    with pytest.warns(InputWarning, match=r"write \[-1\]"):
        assert Solver(bootstrap_with=[[1]]).solve({1: False})
