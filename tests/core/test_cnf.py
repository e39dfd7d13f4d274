import copy
import json
import operator
import pickle

import pycosat
import pytest
from pysat.formula import CNF
from pysat.solvers import Solver

from trisat import Cnf

LISTS = [[1, -2], [2], [1, -2]]
FORMULA = Cnf(LISTS)
CHANGES = "append extend insert remove pop clear sort reverse __setitem__ __delitem__"


@pytest.mark.parametrize(
    "use",
    [
        lambda x: x + [[3]],  # noqa: RUF005
        lambda x: [[3]] + x,  # noqa: RUF005
        lambda x: x + x,
        lambda x: x * 2,
        lambda x: 2 * x,
        lambda x: x.copy(),
        copy.copy,
        copy.deepcopy,
        lambda x: json.dumps(x.copy()),
        lambda x: (x == LISTS, x != LISTS, x == LISTS[:2]),
        lambda x: (x < [[2]], x <= LISTS, x > LISTS[:1], x >= [[2]], [[1]] < x, x < x),  # noqa: SIM300
        lambda x: ([2] in x, [-2] in x),
        lambda x: (x.index([2]), x.index([1, -2], 1), x.count([1, -2])),
        pycosat.solve,
    ],
)
def test_clauses_give_what_a_list_gives(use):
    got, wanted = use(FORMULA.clauses), use(LISTS)
    assert (got, type(got)) == (wanted, type(wanted))


def test_adding_to_a_list_in_place_changes_that_list():
    mine = same = [[3]]
    mine += Cnf([[1, -2]]).clauses
    assert mine is same
    operator.iadd(mine, Cnf([[4]]).clauses)
    assert same == [[3], (1, -2), (4,)]


def test_misuse_fails_as_with_a_list():
    with pytest.raises(ValueError, match=r"\[7\] is not among"):
        FORMULA.clauses.index([7])
    with pytest.raises(TypeError):
        FORMULA.clauses + "12"


def test_pysat_takes_the_clauses_and_adds_to_its_own():
    theirs = CNF(from_clauses=FORMULA.clauses)
    theirs.append([-1])
    assert (theirs.clauses, FORMULA.clauses) == ([*LISTS, [-1]], LISTS)
    with Solver(bootstrap_with=FORMULA.clauses) as solver:
        assert (solver.solve(), solver.get_model()) == (True, [1, 2])


@pytest.mark.parametrize("name", CHANGES.split())
def test_a_change_says_what_to_do_instead(name):
    with pytest.raises(TypeError, match=r"cannot change.*cnf\.clauses\.copy\(\)"):
        getattr(FORMULA.clauses, name)([3])


def test_copies_and_pickles_of_a_formula_are_equal_values():
    for same in (copy.copy(FORMULA), copy.deepcopy(FORMULA), pickle.loads(pickle.dumps(FORMULA))):
        assert (same, hash(same)) == (FORMULA, hash(FORMULA))
