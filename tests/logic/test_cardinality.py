"""`AtMost`, `AtLeast` and `Exactly`; and `mus` and `backbone` by name."""

import math
import operator
import pickle
import random

import pytest

from trisat import InputError, logic
from trisat.logic import FALSE, TRUE, AtLeast, AtMost, Atom, Exactly, parse

KINDS = {AtMost: operator.le, AtLeast: operator.ge, Exactly: operator.eq}
OPERANDS = [*map(parse, ["p", "q", "~r", "p & s", "q ^ s", "true", "false", "AtMost(1, p, r, s)"])]


def test_they_count_true_operands():
    rng = random.Random(0)
    for _ in range(150):
        kind, bound = rng.choice(list(KINDS)), rng.randint(-1, 6)
        operands = rng.choices(OPERANDS, k=rng.randint(1, 5))
        formula = kind(bound, *operands)
        forms = [
            *(f(formula) for f in (logic.to_nnf, logic.to_cnf, logic.fold_constants)),
            logic.from_sympy(logic.to_sympy(formula)),
        ]
        table = list(formula.truth_table())
        for row, value in table:
            assert value == KINDS[kind](sum(f.evaluate(row) for f in operands), bound)
            assert [form.evaluate(row) for form in forms] == [value] * len(forms)
        assert logic.count(formula) == sum(value for _, value in table)
        assert not logic.is_satisfiable(formula & ~formula)
        assert logic.count(~formula) == sum(not value for _, value in table)
        assert parse(str(~formula)) == pickle.loads(pickle.dumps(~formula)) == ~formula


def test_they_are_values():
    p, q = Atom("p"), Atom("q")
    assert AtMost(1, p, q) == AtMost(1, [p, q]) == parse("AtMost(1, p, q,)") != AtMost(2, p, q)
    assert AtMost(1, p, q).substitute({"p": ~q}) == AtMost(1, ~q, q)
    assert (AtMost(0), AtLeast(1, []), parse("Exactly(0)")) == (TRUE, FALSE, TRUE)
    assert parse("AtMost & Exactly").atoms() == ["AtMost", "Exactly"]
    match Exactly(2, p, q):
        case Exactly(bound, operands):
            assert (bound, operands) == (2, (p, q))
        case _:
            pytest.fail("no match")


def test_a_wide_one():
    atoms = [Atom(f"x{i}") for i in range(100)]
    assert logic.count(Exactly(50, atoms) & atoms[0]) == math.comb(99, 49)
    assert logic.is_tautology(AtMost(9, atoms[:20]) | AtLeast(10, atoms[:20]))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("AtMost(p, q)", "column 1: expected a whole number first"),
        ("AtMost(1 p)", "column 10: expected ','"),
        ("AtMost(1, 2)", "column 11: expected a name"),
        ("AtMost(1, p", "to close the"),
    ],
)
def test_bad_text(text, message):
    with pytest.raises(InputError, match=message):
        parse(text)


def test_a_bound_is_an_int():
    for bound in (Atom("p"), True, 1.0):
        with pytest.raises(InputError, match="bound"):
            AtMost(bound, Atom("q"))


def test_premises_that_clash():
    premises = {"one": "Exactly(1, a, b, c)", "idle": "d | a & b", "two": "a & c | b & c"}
    assert logic.mus(premises) == ["one", "two"]
    assert logic.mus(["a", "c"], hard="~c") == ["c"]
    assert logic.mus([Atom("a"), False]) == [False]
    with pytest.raises(InputError, match="is satisfiable"):
        logic.mus(["a", "true"])


def test_atoms_that_are_forced():
    assert logic.backbone(["AtLeast(2, a, b, c)", "~a", "d | ~d"]) == {
        "a": False,
        "b": True,
        "c": True,
    }
    assert logic.backbone([]) == {}
    with pytest.raises(InputError, match="is unsatisfiable"):
        logic.backbone("a & ~a")
