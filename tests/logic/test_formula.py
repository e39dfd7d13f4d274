import copy
import pickle

import attrs
import numpy as np
import pytest
from hypothesis import given

from trisat import InputError, SizeLimitError
from trisat.logic import (
    FALSE,
    TRUE,
    And,
    Atom,
    Constant,
    Formula,
    Iff,
    Implies,
    Not,
    Or,
    Xor,
    parse,
)

from support.formulas import NAMES, atoms, formulas, names_of, valuations, value

p, q, r = map(Atom, "pqr")


def test_operators_make_connectives():
    assert [~p, p & q, p | q, p ^ q, p >> q] == [
        Not(p),
        And(p, q),
        Or(p, q),
        Xor(p, q),
        Implies(p, q),
    ]
    assert [True & p, False | p, True ^ p, True >> p, p & False] == [
        parse(text) for text in ("true & p", "false | p", "true ^ p", "true -> p", "p & false")
    ]


def test_chains_take_any_number_of_operands():
    assert And(p, q, r) == p & q & r != p & (q & r)
    assert (And(), Or(), Xor(), And(p), Or(p & q)) == (TRUE, FALSE, FALSE, p, p & q)


@pytest.mark.parametrize("connective", [And, Or, Xor])
@pytest.mark.parametrize(
    "collect", [list, tuple, iter, np.array, lambda x: dict.fromkeys(x).keys()]
)
def test_chains_take_one_iterable(connective, collect):
    for operands in ([], [p], [p & q], [p, True, q | r]):
        assert connective(collect(operands)) == connective(*operands)


def test_formulas_match_patterns():
    match parse("~p <-> true"):
        case Iff(Not(Atom(name)), Constant(constant)):
            found = name, constant
    assert found == ("p", True)


@pytest.mark.parametrize("formula", [p, TRUE, FALSE, p & q])
def test_a_formula_is_no_python_bool(formula):
    with pytest.raises(TypeError, match="not a Python bool"):
        _ = formula and q


@pytest.mark.parametrize(("formula", "field"), [(p, "name"), (TRUE, "value"), (p & q, "operands")])
def test_formulas_are_frozen(formula, field):
    with pytest.raises(attrs.exceptions.FrozenInstanceError):
        setattr(formula, field, ())


@pytest.mark.parametrize(
    "make",
    [
        lambda: Atom(1),
        lambda: Constant(1),
        lambda: Not("p"),
        lambda: p & 1,
        lambda: Or([p], q),
        lambda: Or([[p]]),
        lambda: And(["p"]),
        lambda: And(""),
        lambda: And({p: False}),
        lambda: p & [q],
        Formula,
    ],
)
def test_other_types_are_refused(make):
    with pytest.raises(InputError):
        make()


@given(formulas(steps=3), formulas(steps=3))
def test_equal_means_written_alike(first, second):
    assert (first == second) == (str(first) == str(second))


def test_equality_does_not_trust_the_hash():
    impostor = p | q
    object.__setattr__(impostor, "_hash", hash(p & q))
    assert impostor != p & q
    assert Atom("true") != TRUE
    assert p != "p"


@given(formulas())
def test_copies_are_equal_whatever_they_share(formula):
    unshared = parse(str(formula))
    for other in (unshared, pickle.loads(pickle.dumps(formula)), copy.deepcopy(formula)):
        assert other == formula
        assert hash(other) == hash(formula)


def test_the_first_pickle_format_stays_readable():
    stored = (
        "ctrisat._core.pickles\nrestore\n(Vtrisat.logic.Formula\nI{}\n"
        "(Vp\nI01\n(VNot\nI0\nt(VIff\nI2\nI1\ntltR."
    )
    assert pickle.loads(stored.format(1).encode()) == Iff(~p, TRUE)
    with pytest.raises(InputError, match="newer trisat"):
        pickle.loads(stored.format(3).encode())


@given(formulas())
def test_evaluation_and_truth_tables(formula):
    assert formula.atoms() == names_of(formula)
    table = [(row, value(formula, row)) for row in valuations(names_of(formula))]
    assert list(formula.truth_table()) == table
    assert [(row, formula.evaluate(row)) for row, _ in table] == table


def test_a_truth_table_of_many_blocks():
    x = atoms(12)
    formula = Xor(*x[:6]) >> Or(x[0] & x[11], *x[6:9], ~x[9] & x[10])
    table = [(row, value(formula, row)) for row in valuations(formula.atoms())]
    assert list(formula.truth_table()) == table


def test_a_huge_truth_table_is_refused_at_the_call():
    assert next(Or(*atoms(20)).truth_table())[1] is False
    with pytest.raises(SizeLimitError, match="at most 20 atoms, not 21"):
        Or(*atoms(21)).truth_table()


def test_valuations_take_atoms_and_numpy_values():
    assert (p & ~q & r).evaluate({p: np.True_, "q": 0, np.str_("r"): 1}) is True


@pytest.mark.parametrize(
    ("valuation", "message"),
    [
        ({"p": True}, "no value to the atom 'q'"),
        ({"p": True, "q": "false"}, "'q' must be True or False"),
        ({"p": True, "q": None}, "'q' must be True or False"),
        ({1: True}, "name must be a str"),
        ([True, True], "a dict by atom name"),
    ],
)
def test_bad_valuations(valuation, message):
    with pytest.raises(InputError, match=message):
        (p | q).evaluate(valuation)


@given(formulas(), formulas(steps=3), formulas(steps=3))
def test_substitution_is_simultaneous(formula, for_p, for_q):
    result = formula.substitute({"p": for_p, q: for_q, "r": False})
    for row in valuations(NAMES):
        changed = {**row, "p": value(for_p, row), "q": value(for_q, row), "r": False}
        assert value(result, row) == value(formula, changed)
