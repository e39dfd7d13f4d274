import copy
import pickle

import pytest

from trisat import Solver, UsageError, families

from support.proofs import live_clauses, refutes

COPIERS = {
    "method": Solver.copy,
    "copy": copy.copy,
    "deepcopy": copy.deepcopy,
    "pickle": lambda solver: pickle.loads(pickle.dumps(solver)),
}


@pytest.fixture(params=COPIERS)
def copied(request):
    return COPIERS[request.param]


class Labelled(Solver):
    def __init__(self, label):
        super().__init__(bootstrap_with=[[1, 2]])
        self.label = label


@pytest.mark.parametrize("structure", ["trie-index", "counters", "list"])
@pytest.mark.parametrize("has_solved", [False, True])
def test_neither_sees_what_the_other_is_given(copied, structure, has_solved):
    first = Solver(bootstrap_with=[[1, 2], [-1, 70]], structure=structure)
    if has_solved:
        first.solve()
    second = copied(first)
    third = copied(second)
    first.add_clause([-2])
    second.append_formula([[-70], [*range(100, 200)]])
    assert [solver.solve([1]) for solver in (first, second, third)] == [True, False, True]
    assert [solver.solve([2]) for solver in (first, second, third)] == [False, True, True]
    assert [solver.nof_clauses() for solver in (first, second, third)] == [3, 4, 2]
    assert [solver.nof_vars() for solver in (first, second, third)] == [70, 199, 70]
    first.delete()
    assert third.solve()


def test_the_answer_the_phases_and_the_budgets_come_along(copied):
    solver = Solver(bootstrap_with=[[*clause, 99] for clause in families.pigeonhole(7)])
    solver.set_phases([99, 5])
    solver.conf_budget(10)
    assert solver.solve()
    other = copied(solver)
    assert (other.get_model(), other.time()) == (solver.get_model(), solver.time())
    assert other.accum_stats() == solver.accum_stats()
    assert other.solve_limited([-99]) is None
    assert other.solve()
    assert {5, 99} <= set(other.get_model())
    assert solver.get_status() is True


def test_what_was_learnt_comes_along_with_its_proof(copied):
    clauses = [list(clause) for clause in families.pigeonhole(6)]
    solver = Solver(bootstrap_with=[[*clause, 99] for clause in clauses], with_proof=True)
    assert not solver.solve([-99])
    conflicts, other = solver.accum_stats()["conflicts"], copied(solver)
    steps = solver.get_proof()
    other.add_clause([-99])
    assert not other.solve()
    assert other.accum_stats()["conflicts"] <= conflicts + 1
    whole = [[*clause, 99] for clause in clauses] + [[-99]]
    assert refutes("\n".join(other.get_proof()), whole)
    assert frozenset() in live_clauses("\n".join(other.get_proof()), whole)
    assert solver.get_proof() == steps


def test_a_subclass_stays_one(copied):
    other = copied(Labelled("mine"))
    assert (type(other), other.label, other.solve([-1, -2])) == (Labelled, "mine", False)


def test_a_deep_copy_of_a_subclass_refers_to_itself():
    class Adding(Solver):
        def __init__(self):
            super().__init__()
            self.add = self.add_clause

    solver = Adding()
    other = copy.deepcopy(solver)
    other.add([])
    assert (solver.solve(), other.solve()) == (True, False)


def test_the_copy_of_a_deleted_solver_is_deleted(copied):
    solver = Solver()
    solver.delete()
    other = copied(solver)
    with pytest.raises(UsageError, match="deleted"):
        other.solve()
