"""Wide, deep and heavily shared formulas. A recursive or unshared walk would crash or never end."""

import copy
import pickle
import subprocess
import sys

import pytest

from trisat import SizeLimitError
from trisat.logic import (
    Atom,
    definitional_cnf,
    equivalent,
    fold_constants,
    parse,
    push_negations,
    satisfy,
    to_cnf,
    to_dnf,
    to_nnf,
)

from support.formulas import atoms, doubled, pairs

DEPTH = 10_000
DEEP = {
    "right": "".join(f"x{i} & (y{i} | " for i in range(DEPTH // 2)) + "z" + ")" * (DEPTH // 2),
    "left": "(" * DEPTH + "z" + "".join(f" -> x{i})" for i in range(DEPTH)) + " -> y",
    "negations": "~" * DEPTH + "p",
}


def check_as_a_value(formula):
    restored = pickle.loads(pickle.dumps(formula))
    assert restored is not formula
    assert restored == formula == copy.deepcopy(formula)
    assert hash(restored) == hash(formula)
    assert len(repr(formula)) < 600


def test_a_disjunction_of_100_000_terms():
    text = " | ".join(f"x{i}" for i in range(100_000))
    formula = parse(text)
    assert str(formula) == text
    check_as_a_value(formula)
    assert definitional_cnf(formula).cnf.clauses == [tuple(range(1, 100_001))]
    model = satisfy(formula)
    assert len(model) == 100_000
    assert any(model.values())


@pytest.mark.parametrize("shape", DEEP)
def test_nesting_10_000_deep(shape):
    formula = parse(DEEP[shape])
    assert str(formula) == DEEP[shape]
    check_as_a_value(formula)
    assert formula.substitute({}) == formula
    model = satisfy(formula)
    assert formula.evaluate(model)
    assert to_nnf(formula).evaluate(model)
    encoding = definitional_cnf(formula, "plain")
    assert len(encoding.cnf.clauses) <= 3 * DEPTH + 4


def test_a_deep_formula_may_have_a_small_cnf():
    formula, y = Atom("z"), Atom("y")
    for x in atoms(DEPTH // 2):
        formula = (formula | y) & x
    assert len(definitional_cnf(to_cnf(formula)).cnf.clauses) == DEPTH // 2 + 1
    with pytest.raises(SizeLimitError):
        to_cnf(DEEP["right"])


def test_freeing_a_deep_formula_does_not_overflow_the_stack(tmp_path):
    script = (
        "from trisat.logic import Atom\n"
        "f = Atom('p')\n"
        "for _ in range(300_000): f = ~f\n"
        "del f\n"
        "print('freed')"
    )
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, cwd=tmp_path)
    assert (done.returncode, done.stdout.strip()) == (0, b"freed")


def test_a_subformula_doubled_100_times():
    formula = doubled()
    check_as_a_value(formula)
    assert formula == doubled()
    assert len(formula.atoms()) == 201
    for style in ("plain", "optimised", "polarity"):
        assert len(definitional_cnf(formula, style).definitions) <= 300
    for convert in (fold_constants, to_nnf, push_negations):
        assert convert(formula) == formula
    assert equivalent(to_dnf(formula), formula)
    assert formula.evaluate(satisfy(formula))
    with pytest.raises(SizeLimitError, match="50,000,000 characters"):
        str(formula)


def test_sixty_conjunctions():
    encoding = definitional_cnf(pairs())
    assert (len(encoding.definitions), len(encoding.cnf.clauses)) == (60, 181)
    assert to_dnf(pairs()) == pairs()
    with pytest.raises(SizeLimitError, match="1,000,000 literals"):
        to_cnf(pairs())
