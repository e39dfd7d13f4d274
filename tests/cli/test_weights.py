import io
from decimal import Decimal
from fractions import Fraction

import pytest

from trisat import Cnf, InputError, read_dimacs, to_ddnnf, weighted_count

from support.command import dimacs, run

COMPETITION = "c t wmc\np cnf 2 1\nc p weight 1 0.3 0\nc p weight -1 0.7 0\n1 2 0\n"
SPELLINGS = [
    (COMPETITION, "13/10"),
    ("c t wmc\np cnf 2 1\n1 2 0\n", "3"),
    ("p cnf 2 1\n1 2 0\nc P  Weight 1 3/10\nc p weight \u22121 7E-1 0 c rain\n", "13/10"),
    ("p cnf 2 1\nc p weight \u22121 0.7 0\n1 2 0\n", "13/10"),
    ("p cnf 2 1\nc p weight -1 0,7 0\n1 2 0\n", "13/10"),
    ("p cnf 2 1\nc p weight 1 -2 0\nc p weight -1 1 0\n1 2 0\n", "-3"),
    ("c t pwmc\np cnf 2 1\nc p show 1 0\nc p weight 1 .3 0\nc p weight 2 .5 0\n1 2 0\n", "1"),
    ("p cnf 3 1\nw\t1\t0.3\nw 2 -1\n1 2 0\n", "13/10"),
    ("p cnf 2 1\nw 1 0.3\n1 2 0\n", "13/20"),
    ("p cnf 2 1\nw 1 0.3\nw -1 2\n1 2 0\n", "13/5"),
    ("p wcnf 2 1\nw 1 0.3 0\nw -1 0.7 0\n1 2 0\n", "13/10"),
    ("p wcnf 2 1\nw 1 0.3\n1 2 0\n", "13/10"),
    ("p cnf 2 1\nc weights 0.3 0.7 2 3\n1 2 0\n", "29/10"),
    (COMPETITION + "c MUST MULTIPLY BY 1/4 0\nc MUST MULTIPLY BY 2**3\n", "13/5"),
]


@pytest.mark.parametrize(("text", "weight"), SPELLINGS)
def test_each_spelling(text, weight):
    done, cnf = run("count", "-", stdin=text), read_dimacs(io.StringIO(text))
    assert (done.code, done.err, done.lines("s")) == (0, "", ["SATISFIABLE"])
    [printed] = done.lines("c s exact arb float")
    assert Fraction(printed) == weighted_count(cnf) == Fraction(weight)
    assert weighted_count(read_dimacs(io.StringIO(dimacs(cnf)))) == Fraction(weight)
    assert done.lines("c s type") == ["wmc" if cnf.projection is None else "pwmc"]
    assert Fraction(run("count", "-", "--json", stdin=text).json()["count"]) == Fraction(weight)


def test_the_lines_of_the_competition():
    assert run("count", "-", stdin=COMPETITION).lines("c s") == [
        "type wmc",
        "log10-estimate 0.113943352306837",
        "exact arb float 1.30000000000000000000e+0",
    ]
    assert run("count", "-", stdin=SPELLINGS[5][0]).lines("c s neglog10-estimate")


def test_a_weight_of_zero_does_not_say_unsatisfiable():
    for more, status in (("", "SATISFIABLE"), ("-1 0\n", "UNSATISFIABLE")):
        done = run("count", "-", stdin=f"c p weight 1 0 0\n1 0\n{more}")
        assert (done.lines("s"), done.lines("c s exact arb float")) == ([status], ["0.0"])


def test_a_tiny_weight_keeps_its_digits():
    text = "p cnf 900 900\n" + "".join(f"c p weight {v} 1e-9 0\n{v} 0\n" for v in range(1, 901))
    done = run("count", "-", stdin=text)
    assert Decimal(*done.lines("c s exact arb float")) == Decimal("1e-8100")
    assert done.lines("c s log10-estimate") == ["-8100"]


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("c p weight 2 abc 0", "'abc' is not a number"),
        ("c p weight 2 1/0 0", "'1/0' is not a number"),
        ("c p weight 2 1,000 0", "'1,000' is not a number"),
        ("c p weight 2 0.5+0.5i 0", "is not a number"),
        ("c p weight 2 1e999999999 0", "beyond the limit"),
        ("c p weight 2", "should have a literal, a number"),
        ("c p weight 2 0.5 0.5 0", "should have a literal, a number"),
        ("c p weight x2 0.5 0", "expected a literal"),
        ("c p weight 0 0.5 0", "0 is not a literal"),
        ("c p weight 1 0.4 0", "already has another weight, on line 3"),
        ("c weights 0.3 0.7 0.5", "two weights for each of the 2 variables"),
        ("c p weight 3 0.5 0", "beyond the formula's 2"),
        ("c t pwmc", "a projection is announced"),
        ("c p weight 2 5 0", "only one sign has a weight"),
    ],
)
def test_a_bad_weight_is_named_with_its_line(line, cause):
    text = f"{COMPETITION}{line}\n"
    done = run("count", "-", "--strict", stdin=text)
    assert (done.code, done.out, run("solve", "-", "--strict", stdin=text).code) == (1, "", 10)
    assert "<stdin>, line 6: " in done.err
    assert cause in done.err


@pytest.mark.parametrize(
    ("lines", "cause"),
    [("w 1 2\n", "in Cachet's spelling a weight is from 0 to 1"), ("w 1 -1 0\n", "only one sign")],
)
def test_a_doubtful_w_line_gets_a_warning(lines, cause):
    assert f"line 2: {cause}" in run("count", "-", stdin=f"p cnf 1 0\n{lines}").err


def test_a_bad_weight_that_no_file_holds_is_quoted():
    with pytest.raises(InputError, match="in 'p weight 1 abc 0', 'abc' is not"):
        weighted_count(Cnf([[1]], comments=["p weight 1 abc 0"]))


@pytest.mark.parametrize("header", ["p wcnf 2 1", "p wcnf 2 1 9"])
def test_maxsat_is_not_taken_for_counting(header):
    done = run("count", "-", stdin=f"{header}\n2 1 2 0\n")
    assert (done.code, "line 1: the format is 'wcnf' (weighted MaxSAT)" in done.err) == (1, True)


def test_weights_take_jobs_but_no_other_algorithm():
    assert run("count", "-", "-j", 2, stdin=COMPETITION).lines("c o exact arb frac") == ["13/10"]
    assert run("count", "-", "-a", "trail", stdin=COMPETITION).code == 2


def test_sample():
    text = "p cnf 2 1\nc p weight 1 0 0\n1 2 0\n"
    assert run("sample", "-", "-n", 9, stdin=text).values() == [[-1, 2]] * 9
    uniform = run("sample", "-", "-n", 60, "--uniform", "--json", stdin=text).json()["samples"]
    assert set(map(tuple, uniform)) == {(1, 2), (1, -2), (-1, 2)}
    assert run("sample", "-", "--project", 2, stdin=text).values() == [[2]]
    done = run("sample", "-", stdin="p cnf 1 2\n1 0\n-1 0\n")
    assert (done.code, done.out, "unsatisfiable" in done.err) == (1, "", True)


def test_compile(tmp_path):
    expected = io.StringIO()
    to_ddnnf([[1, 2]]).write(expected)
    assert run("compile", "-", stdin=COMPETITION) == (0, expected.getvalue(), "")
    assert run("compile", "-", "-o", tmp_path / "x.nnf", stdin=COMPETITION) == (0, "", "")
    assert (tmp_path / "x.nnf").read_text() == expected.getvalue()
    assert run("compile", "-", "--project", 1, stdin="p cnf 2 1\n0\n").out == "nnf 1 0 1\nO 0 0\n"
