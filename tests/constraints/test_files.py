"""XOR lines, cnf+, knf and OPB."""

import gzip
import io
import random
import warnings

import pytest
from pysat.formula import CNFPlus

from trisat import Cnf, InputError, InputWarning, SizeLimitError, models, write_dimacs
from trisat.constraints import exactly, xor

from support import command
from support.arithmetic import Spec, any_spec, as_file, models_of
from support.command import read

ODD = Spec([1, -2, 3], [1, 1, 1], "x", 1)
TWO = Spec([1, -2, 3], [1, 1, 1], ">=", 2)
SUM = Spec([1, -2, 3], [3, 2, -2], ">=", 2)


def all_models(cnf):
    return set(map(tuple, models(cnf)))


CLEAN = [
    (ODD, "p cnf 3 2\n1 2 0\nx1 -2 3 0\n"),
    (ODD, "p cnf 3 2\nX 1\n-2\n 3 0 1 2 0 c done\n"),
    (ODD, "p cnf 3 2\n1 2 0 x-1 2 3 0"),
    (ODD, "p cnf 3 1\nx 1 −2 3 0\n1 2 0\n"),
    (TWO, "p knf 3 2\nk 2 1 -2 3 0\n1 2 0\n"),
    (TWO, "P KNF 3 2\n1 2 0\n\tK  +2 1\n-2 3 0\n"),
    (TWO, "p cnf+ 3 2\n1 -2 3 >= 2\n1 2 0\n"),
    (TWO, "p cnf+ 3 2\n-1 2\n-3<=1 0\n1 2 0\n"),
    (TWO, "p cnf+ 3 2\n1 2 0\n1 -2 3 > 1 c strictly\n"),
    (SUM, "p cnf+ 3 2\n1 2 0\nw 3*1 2*-2 -2*3 ≥ 2\n"),
    (SUM, "* #variable= 3 #constraint= 2\n+3 x1 +2 ~x2 -2 x3 >= 2 ;\n+1 x1 +1 x2 >= 1 ;\n"),
    (SUM, "*\n\n3 x1 +2 ~x2 -2 x3>=2; x1 + x2 > 0; * no header\n"),
    (SUM, "* a note\n+3*X1 + 2 ~x2\n* another\n−2 x3 ≥ +2;\n-1 x1 -1 x2 <= -1;"),
]


@pytest.mark.parametrize(("spec", "text"), CLEAN)
def test_each_spelling_in_each_encoding(spec, text):
    expected = models_of([spec], 3, [[1, 2]])
    windows = text.replace("\n", "\r\n")
    for data in (
        text,
        windows.encode("utf-8-sig"),
        windows.encode("utf-16"),
        gzip.compress(text.encode()),
    ):
        assert all_models(read(data, strict=True)) == expected


@pytest.mark.parametrize(
    ("spec", "text", "warning"),
    [
        (ODD, "p cnf 3 2\n1 2 0\nx 1 -2 3", "line 3: .*no closing 0"),
        (ODD, "p cnf 3 2\n1 2\nx 1 -2 3 0", "line 3: the closing 0 before this line"),
        (ODD, "p cnf 3 3\nx 1 -2 3\n1 2\n1 2\n", "each line is read as one"),
        (TWO, "p cnf+ 3 2\n1 2\n1 -2 3 >= 2\n", "each line is read as one"),
        (ODD, "x 1 -2 3 0\n1 2 0\n", "no 'p cnf' header"),
        (ODD, "x264 frames\n* starred\np cnf 3 2\nx 1 -2 3 0\n1 2 0\n", "above this header"),
        (TWO, "p knf 3 5\nk 2 1 -2 3 0\n1 2 0\n", "declares 5 clauses, but the file has 2"),
        (SUM, "+3 x1 +2 ~x2 -2 x3 >= 2\n+1 x1 +1 x2 >= 1 ;\n", "line 1: the closing ; is missing"),
        (SUM, "min: +1 x1\n-1 x2;\n+3 x1 +2 ~x2 -2 x3 >= 2;\n+1 x1 +1 x2 >= 1;", "objective"),
    ],
)
def test_an_oddity_warns(spec, text, warning):
    with pytest.warns(InputWarning, match=warning):
        assert all_models(read(text)) == models_of([spec], 3, [[1, 2]])
    with pytest.raises(InputError):
        read(text, strict=True)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("p cnf 2 1\nx 1 y 0\n", "line 2: expected a literal, not 'y'"),
        ("p knf 2 1\n\nk two 1 2 0\n", "line 3: expected a literal, not 'k'"),
        ("p cnf+ 2 1\n1 2 <= 1.5\n", "line 2: .*followed by a whole number"),
        ("p cnf+ 2 1\n1 2 <=\n", "line 2: .*followed by a whole number"),
        ("p cnf+ 2 1\nx 1 2 <= 1\n", "line 2: .*takes no relation"),
        ("p cnf+ 2 1\nw 2*0 <= 1\n", "line 2"),
        ("p cnf+ 2 1\nw 2*1 <= many\n", "line 2"),
        ("p cnf+ 2 1\n1 -0<= 1\n", "line 2: -0 is not a literal"),
        ("p cnf+ 2 1\n1 99999999999<= 1\n", "line 2: .*out of range"),
        ("p cnf+ 2 2\n1 2 0 <= 1\n", "line 2: .*no literals"),
        ("p gcnf 1 1 1\n{1} 1 0\n", "only `trisat mus`"),
        ("+1 x1 >= 1 ;\n+1 x1 x2 >= 1 ;\n", "line 2: a product"),
        ("+1 x1 >= 1 ;\n+1 x0 >= 1 ;\n", "line 2: x0 is out of range"),
        ("+1 x1 >= 1 ;\n+1.5 x1 >= 1 ;\n", "line 2: expected a term"),
        ("+1 x1 >= 1 ;\n+1 x1 >= 0.5 ;\n", "line 2: expected a term"),
        ("+1 x1 >= 1 ;\n+1 x1 ;\n", "line 2: expected a term"),
        ("+1 x1 >= 1 ;\n+1 x1 >= 1 +1 x2 >= 1;\n", "line 2: expected ;"),
        ("+1 x1 >= 1 ;\n+1 x1\n", "line 2: .*cut short"),
        ("min: +1 x1\n+1 x1 >= 1 ;\n", "line 2: .*ends the objective"),
        ("soft: 5 ;\n[2] +1 x1 >= 1 ;\n", "line 1: soft constraints"),
    ],
)
def test_a_fault_names_its_line(text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_empty_constraints():
    for line, number in (("x 0", 0), ("k 0 0", 2), ("k 1 0", 0), ("<= -1", 0), ("k -3 1 0", 2)):
        assert len(all_models(read(f"p cnf+ 1 1\n{line}\n", strict=True))) == number


def test_writing_keeps_every_constraint():
    rng = random.Random(2)
    for _ in range(80):
        specs = [any_spec(rng, 5, 1) for _ in range(rng.randint(1, 2))]
        cnf = Cnf(read(as_file(specs, 5, [[1, 2]])), constraints=[xor([4, 5])])
        again = read(command.dimacs(cnf), strict=True)
        assert all_models(again) == models_of(specs, 5, [[1, 2], [4, 5], [-4, -5]])
    assert command.dimacs(read(CLEAN[4][1])) == "p knf 3 2\n1 2 0\nk 2 1 -2 3 0\n"


def test_pysat_reads_what_is_written_for_it():
    formula, text = CNFPlus(), io.StringIO()
    formula.append([1, 2])
    formula.append([[1, -2, 3], 1], is_atmost=True)
    formula.append([[1, 3], 4, [2, 3]], is_atmost=True)
    write_dimacs(formula, text)
    again = CNFPlus(from_string=text.getvalue())
    assert (again.clauses, again.atmosts) == (formula.clauses, formula.atmosts)


@pytest.mark.parametrize(("spec", "text"), CLEAN[::4])
def test_the_commands(spec, text, tmp_path):
    expected = models_of([spec], 3, [[1, 2]])
    solved = command.run("solve", "-", stdin=text)
    assert (solved.code, tuple(solved.values()[0]) in expected) == (10, True)
    assert set(map(tuple, command.run("models", "-", stdin=text).values())) == expected
    assert command.run("count", "-", "--json", stdin=text).json()["count"] == len(expected)
    refused = command.run("solve", "-", "--proof", tmp_path / "proof", stdin=text)
    assert (refused.code, "no proof" in refused.err) == (2, True)


def test_damaged_files_give_an_input_error_or_a_formula():
    rng, outcomes = random.Random(0), set()
    for _ in range(3000):
        letters = list(rng.choice(CLEAN)[1])
        for _ in range(rng.randint(1, 3)):
            place = rng.randrange(len(letters))
            letters[place : place + rng.randrange(2)] = rng.choice([*"0-x k*;\n<=w~{", "", "99"])
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            try:
                cnf = read("".join(letters))
            except InputError:
                outcomes.add("refused")
            else:
                outcomes.add("read")
                assert read(command.dimacs(cnf)).variable_count == cnf.variable_count
    assert outcomes == {"read", "refused"}


@pytest.mark.filterwarnings("ignore::trisat.InputWarning")
@pytest.mark.parametrize(
    ("text", "number"),
    [
        ("p knf 3 1\nk 2 1 2 3 0\n0\n", 4),
        ("p cnf 2 2\n1 2 0\nx 1 2 0\n0\n", 2),
        ("p cnf 2 2\n0\nx 1 2 0\n", 0),
        ("p cnf 3 2\n1 2\n-1 3\nx 1 2 3\n", 2),
        ("+1 x1 +1 x2 >= 1 ; * x1 + x2 >= 2 ;", 3),
        ("+1 x1 >= 1 ; * x2\n+1 x3 >= 1 ;", 2),
        ("--- queens 8x8 ---\np cnf 2 1\n1 2 0\n", 3),
        ("+++ generated; do not edit +++\np cnf 2 1\n1 2 0\n", 3),
        ("* #variable= 2 #constraint= 1\np cnf 2 1\n1 2 0\n", 3),
        ("-1 2 0 c x1 implies x2\n1 0\n", 1),
        ("x1 0\nx2 0\n", 1),
        ("x1+x2>=1;", 3),
        ("x1>=1;", 1),
        ("3x1 + 2x2 >= 3;", 2),
        ("2 x1\n+1 x2 >= 1;", 3),
        ("x1 + x2\n>= 1;", 3),
    ],
)
def test_layouts_that_could_be_taken_for_others(text, number):
    assert len(all_models(read(text))) == number


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("k 1.5 1 2 0", "a whole number as its bound"),
        ("w 2*1 1.5*2 <= 2", "a sum has whole weights"),
    ],
)
def test_a_fault_in_a_bound_is_named(line, cause):
    with pytest.raises(InputError, match=f"line 2: .*{cause}"):
        read(f"p cnf+ 3 1\n{line}\n")


def test_what_is_too_large_is_refused_before_the_work():
    with pytest.raises(SizeLimitError, match="too many to list"):
        write_dimacs(xor(range(1, 100)), io.StringIO())
    with pytest.raises(SizeLimitError, match="needs a trie of over"):
        exactly(range(1, 8001), 4000)
