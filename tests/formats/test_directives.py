import copy
import io

import pytest

from trisat import (
    Cnf,
    InputError,
    InputWarning,
    count,
    families,
    read_dimacs,
    simplify,
    write_dimacs,
)
from trisat._formats.directives import count_factor

from support.command import run

CLEAN = "p cnf 3 1\n1 2 0\n"


def read(lines):
    return read_dimacs(io.StringIO(CLEAN + lines), strict=True)


def written_and_read(cnf):
    file = io.StringIO()
    write_dimacs(cnf, file)
    return read_dimacs(io.StringIO(file.getvalue()), strict=True)


@pytest.mark.parametrize(
    ("lines", "factor"),
    [
        ("", 1),
        ("c MUST MULTIPLY BY 8 0", 8),
        ("c MUST MULTIPLY BY 10", 10),
        ("c MUST MULTIPLY BY 12/1 0", 12),
        ("c MUST MULTIPLY BY 0 0", 0),
        ("c MUST MULTIPLY BY 2**3", 8),
        ("c MUST MULTIPLY BY 2**0 0", 1),
        ("c  must\tmultiply\xa0by 2 ^ 3 ", 8),
        ("c MUST MULTIPLY BY 3 0\nc MUST MULTIPLY BY 2**2", 12),
        ("c must multiply by the number of rooms", 1),
        pytest.param("c MUST MULTIPLY BY 2**100000", 1 << 100_000, id="long power"),
        pytest.param(f"c MUST MULTIPLY BY 1{'0' * 9000}7 0", 10**9001 + 7, id="long number"),
    ],
)
def test_factors_are_exact_and_survive_writing_and_shuffling(lines, factor):
    cnf = read(lines)
    for same in (cnf, written_and_read(cnf), families.shuffle(cnf)):
        assert count_factor(same) == factor


def test_the_count_includes_the_factor_under_the_files_own_projection_only():
    text = "p cnf 3 1\n1 2 0\nc p show 1 2 0\nc MUST MULTIPLY BY 8 0\n"
    cnf = read_dimacs(io.StringIO(text))
    assert count(cnf) == count(cnf, project=iter([2, 1])) == count(cnf, algorithm="trail") == 24
    with pytest.warns(InputWarning, match="MUST MULTIPLY BY is ignored"):
        assert count(cnf, project=[1]) == 2
    assert run("count", "-", stdin=text).lines("c s exact arb int") == ["24"]
    assert run("count", "-", "--project", "1-3", stdin=text).lines("c s exact arb int") == ["6"]


def test_simplifying_keeps_the_factor_of_a_projected_count():
    smaller = simplify(read("c p show 1 0\nc MUST MULTIPLY BY 8 0"))
    assert count_factor(smaller.cnf) == 8
    assert hash(copy.deepcopy(smaller)) == hash(smaller)


def test_plain_clauses_have_no_factor():
    assert count_factor([[1, 2]]) == 1


@pytest.mark.parametrize(
    ("value", "cause"),
    [
        *[(v, "whole number") for v in ["", "x", "1/2 0", "0.5", "-8 0", "2**-1", "3**2", "8 9"]],
        ("2**100000001", "too large"),
        ("2**60000000\nc MUST MULTIPLY BY 2**60000000", "too large"),
        pytest.param("2**" + "9" * 5000, "too large", id="long exponent"),
    ],
)
def test_a_bad_factor_is_refused_by_counting_only(value, cause):
    cnf = read(f"c MUST MULTIPLY BY {value}")
    with pytest.raises(InputError, match=f"the line MUST MULTIPLY BY '.*{cause}"):
        count_factor(cnf)


@pytest.mark.parametrize(
    "line",
    [
        "c t wmc",
        "c t pwmc",
        "c p weight -1 3/10 0",
        "w 1 0.25",
        "w\t2\t-1",
        "w -1 0.7 0",
        "c weights 0.3 0.7 0.5 0.5 1 1",
        "c weights 0,3 0,7 0,5 0,5 1 1 (measured)",
        "c WEIGHTS\t.3 7e-1 1/2 1/2 1 1",
    ],
)
def test_weights_are_read_past_and_written_again_but_not_counted(line):
    cnf = read(line)
    assert cnf.clauses == [(1, 2)]
    for same in (cnf, written_and_read(cnf)):
        for counter in (count, count_factor):
            with pytest.raises(InputError, match="weighted"):
                counter(same)


@pytest.mark.parametrize("line", ["c w 2 3", "c w 1 0.5", "c weights", "c weights 2 and 3 differ"])
def test_a_comment_is_no_weight(line):
    cnf = read(line)
    assert written_and_read(cnf) == cnf
    assert count(cnf) == 6


@pytest.mark.parametrize("line", ["MUST MULTIPLY BY 8 0", "t wmc", "w 1 0.5"])
def test_writing_gives_no_meaning_to_a_later_line_of_a_comment(line):
    cnf = Cnf([[1]], comments=[f"see below\n{line}"])
    assert count_factor(cnf) == count_factor(written_and_read(cnf)) == 1
