"""The notations of SymPy and PyEDA, and that reading them changed the meaning of no other text."""

import json
import random
import re
from pathlib import Path

import pytest
import sympy

from trisat import InputError
from trisat.logic import FALSE, TRUE, Atom, Iff, count, from_sympy, parse

from support.formulas import same_meaning, valuations, value

p, q, r = map(Atom, "pqr")


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("x[0]", "x[0]"),
        ("x[1,2]", "x[1,2]"),
        ("x[ 1, 02 ]", "x[1,2]"),
        ("x[1][2]", "x[1,2]"),
        ("x[i, j]", "x[i,j]"),
        ("m.a", "m.a"),
        ("m[00].cafe\u0301.b[3]", "m[0].café.b[3]"),
    ],
)
def test_indices_and_dots_are_part_of_a_name(text, name):
    assert parse(f"-{text}&p") == ~Atom(name) & p
    assert str(Atom(name)) == name


@pytest.mark.parametrize("name", ["x[1, 2]", "x[1][2]", "x[01]", "x[", "x[0]y", "a.or", "a.", "1"])
def test_a_name_that_would_be_read_otherwise_is_quoted(name):
    assert str(Atom(name)) == f'"{name}"'


@pytest.mark.parametrize(
    ("text", "formula"),
    [
        ("p & 1 | 0", p & TRUE | FALSE),
        ("--p->-q", ~~p >> ~q),
        ("p << q", q >> p),
        ("p & q >> r", p & (q >> r)),
        ("-p >> q >> r", (~p >> q) >> r),
        ("p & q == q | r", Iff(p & q, q | r)),
        ("p!=!q", p ^ ~q),
        ("(p == q) and (q != r)", Iff(p, q) & (q ^ r)),
        ("Or(p == q, q -> r)", Iff(p, q) | (q >> r)),
        ("p and q implies r IMPLIES p iff q", Iff((p & q) >> (r >> p), q)),
        ("implies implies(iff) iff And(ITE)", parse('"implies" -> "iff" <-> "ITE"')),
        ("Implies(p, Not(q))", p >> ~q),
        ("p And And(q, r,) Or(p)", p & (q & r) | p),
        ("Xor(And(), Or())", TRUE ^ FALSE),
        ("p => q ? q : r", parse("ITE(p -> q, q, r)")),
        ("p ? q ? 0 : 1 : q == r ? p : r", parse("ITE(p, ITE(q, 0, 1), ITE(q <-> r, p, r))")),
    ],
)
def test_readings(text, formula):
    assert parse(text) == formula


@pytest.mark.parametrize(
    ("function", "holds"),
    [
        ("Equal", lambda true, n: true in (0, n)),
        ("Unequal", lambda true, n: true not in (0, n)),
        ("OneHot0", lambda true, n: true <= 1),
        ("OneHot", lambda true, n: true == 1),
        ("Majority", lambda true, n: 2 * true > n),
    ],
)
@pytest.mark.parametrize("names", ["", "a", "ab", "abc", "abcd", "abcde"])
def test_pyedas_functions(function, holds, names):
    formula = parse(f"{function}({', '.join(names)})")
    for row in valuations(names):
        assert value(formula, row) == holds(sum(row.values()), len(names))


def test_counting_functions_do_not_list_subsets():
    names = ", ".join(f"x[{i}]" for i in range(41))
    assert count(f"OneHot({names})") == 41
    assert parse(f"Majority({names})").evaluate({f"x[{i}]": i <= 20 for i in range(41)})


def sympy_text(rng, depth):
    if depth == 0:
        return rng.choice("pqr")
    a, b, c = (sympy_text(rng, rng.randrange(depth)) for _ in range(3))
    many = rng.choice(["And", "Or", "Xor", "Nand", "Nor", "Xnor", "Equivalent", "Exclusive"])
    infix = [f"{a} {symbol} {b}" for symbol in ("&", "|", "^", ">>", "<<")]
    calls = [f"{many}({a}, {b}, {c})", f"ITE({a}, {b}, {c})", f"Implies({a}, {b})", f"Not({a})"]
    return rng.choice([*infix, *infix, *calls, f"~{a}", f"({a})"])


def test_text_means_what_it_does_in_sympy():
    rng = random.Random(0)
    scope = vars(sympy.logic.boolalg) | {name: sympy.Symbol(name) for name in "pqr"}
    for _ in range(300):
        text = sympy_text(rng, 3)
        expression = eval(text, scope)
        assert same_meaning(parse(text), from_sympy(expression)), text
        assert same_meaning(parse(str(expression)), from_sympy(expression)), text


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("p == q == r", "column 8: expected brackets to say how '==' and '==' group"),
        ("p != q & r == p", "column 12: expected brackets"),
        ("p && q == r", "column 8: expected brackets"),
        ("p == (q) or r", "column 10: expected brackets"),
        ("p -> q != r", "column 8: expected brackets"),
        ("p & -1", "column 5: expected a name, but found '-1'"),
        ("p - q", "column 3: expected an operator"),
        ("x[0 & (p)", "column 2: expected a ']'"),
        ("x[1, -1]", "column 6: expected a name or a number from 0 up, but found '-1'"),
        ("x[]", "column 3: expected a name or a number from 0 up, but found nothing"),
        ("m. a", "column 3: expected a name after '.'"),
        ("p.and.q", "column 3: expected a name, but found the word 'and'"),
        ("Implies[p, q]", "column 1: expected a name, but found the word 'Implies'"),
        ("p | f(q)", "column 5: expected an operator between 'f' and '(', or one of the functions"),
        ("p | ITE(p, q)", "column 5: expected 3 operands for ITE, but found 2"),
        ("And p", "column 5: expected '(' after 'And'"),
        ("Not(p, q)", "column 6: expected an operator, or ')'"),
        (
            "(p ? q)",
            "column 7: expected an operator, or ':' to go with the '?' at line 1, column 4",
        ),
    ],
)
def test_what_could_be_misread_is_refused(text, message):
    with pytest.raises(InputError, match=re.escape(message)):
        parse(text)


def test_text_of_the_first_release_keeps_its_meaning():
    """Each line has a random text, and the rows that the first release pickled for it."""
    lines = Path(__file__).with_name("first_syntax.jsonl").read_text(encoding="utf-8").splitlines()
    assert len(lines) == 200
    for text, rows in map(json.loads, lines):
        assert json.loads(json.dumps(parse(text)._rows())) == rows, text
