import sys

import pytest
import sympy
from hypothesis import given
from sympy.abc import p, q, r
from sympy.logic import boolalg

from trisat import InputError, SizeLimitError
from trisat.logic import Atom, Implies, Or, from_sympy, to_sympy

from support.formulas import NAMES, atoms, doubled, formulas, same_meaning, valuations, value


def sympy_value(expression, row):
    values = {sympy.Symbol(name): sympy.S(truth) for name, truth in row.items()}
    return bool(sympy.S(expression).xreplace(values))


@given(formulas(steps=6))
def test_there_and_back(formula):
    expression = to_sympy(formula)
    for row in valuations(NAMES):
        assert sympy_value(expression, row) == value(formula, row)
    assert same_meaning(from_sympy(expression), formula)


@pytest.mark.parametrize(
    "expression",
    [
        True,
        sympy.true,
        sympy.false,
        sympy.Equivalent(p, q, r),
        sympy.Xor(p, q, r),
        sympy.ITE(p, q, ~r),
        sympy.Nand(p, q, r, evaluate=False),
        sympy.Nor(p, q, r, evaluate=False),
        boolalg.Xnor(p, q, r, evaluate=False),
        boolalg.Exclusive(p, q, r),
    ],
    ids=str,
)
def test_sympys_own_connectives(expression):
    formula = from_sympy(expression)
    for row in valuations(["p", "q", "r"]):
        assert value(formula, row) == sympy_value(expression, row)


@pytest.mark.parametrize(
    ("expression", "message"),
    [
        (p & (q > 1), "q > 1 is neither"),
        (p & sympy.Symbol("p", real=True), "both named 'p'"),
        ("p", "expected a SymPy expression"),
    ],
)
def test_what_is_not_propositional_is_refused(expression, message):
    with pytest.raises(InputError, match=message):
        from_sympy(expression)


def test_a_long_run_is_not_deep():
    assert len(to_sympy(Or(*atoms(2000))).args) == 2000


def test_limits():
    formula = Atom("p")
    for atom in atoms(100):
        formula = Implies(atom, formula)
    assert from_sympy(to_sympy(formula)) == formula
    with pytest.raises(SizeLimitError, match="at most 100 deep"):
        to_sympy(~formula)
    with pytest.raises(SizeLimitError, match="at most 1,000,000 nodes"):
        to_sympy(doubled())


def test_a_missing_sympy_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "sympy", None)
    with pytest.raises(ImportError, match="pip install sympy"):
        to_sympy("p")
