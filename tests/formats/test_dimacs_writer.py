import io
import os
import stat

import pytest
from hypothesis import given, strategies as st

from trisat import Cnf, InputError, TimeLimitError, Trie, limits, read_dimacs, write_dimacs

from support import strategies

TRAPS = [
    "p show 1 0",
    "ind 2 0",
    "a\n1 0",
    "a\rp cnf 1 1",
    "\0",
    "a\x1aind 1",
    "\ud800",
    "p show x",
]


def round_trip(formula, file):
    write_dimacs(formula, file)
    file.seek(0)
    return read_dimacs(file, strict=True)


@given(
    strategies.formulas,
    st.lists(st.text() | st.sampled_from(TRAPS)),
    st.none() | st.lists(strategies.variables),
    st.sampled_from([io.StringIO, io.BytesIO]),
)
def test_no_comment_changes_the_formula(clauses, comments, projection, kind):
    cnf = Cnf(clauses, 9, comments, projection)
    back = round_trip(cnf, kind())
    assert (back.clauses, back.variable_count, back.projection) == (clauses, 9, cnf.projection)


@pytest.mark.parametrize(
    ("name", "start"),
    [("a.cnf", b"c St"), ("a.gz", b"\x1f\x8b"), ("a.bz2", b"BZh"), ("a.XZ", b"\xfd7z")],
)
def test_paths(name, start, tmp_path):
    cnf = Cnf([[v, -v - 1] for v in range(1, 5000)], 6000, ["Stützle", "", "  indented"], [2])
    write_dimacs(cnf, tmp_path / name)
    assert (tmp_path / name).read_bytes().startswith(start)
    assert read_dimacs(tmp_path / name) == cnf


def test_clause_sets_and_plain_clauses():
    assert round_trip(Trie.from_clauses([[2, 1], [3]]), io.StringIO()) == Cnf([[1, 2], [3]])
    assert round_trip(iter([(4, -1), ()]), io.StringIO()) == Cnf([[4, -1], []])
    with pytest.raises(InputError, match="path or an open file"):
        write_dimacs([[1]], [[1]])


def test_a_file_in_a_narrow_encoding_takes_any_comment():
    file = io.TextIOWrapper(io.BytesIO(), "ascii")
    assert round_trip(Cnf([[1]], comments=["ü"]), file).comments == ("\\xfc",)


def test_a_failed_write_leaves_the_old_file(tmp_path):
    path = tmp_path / "a.cnf"
    path.write_text("old")
    cnf = Cnf([[1, 2]] * 50_000)
    with limits(timeout=0), pytest.raises(TimeLimitError):
        write_dimacs(cnf, path)
    assert (path.read_text(), os.listdir(tmp_path)) == ("old", ["a.cnf"])


def test_links_and_permissions_survive(tmp_path):
    path, link = tmp_path / "a.cnf", tmp_path / "link.cnf"
    path.touch(0o600)
    link.symlink_to(path)
    write_dimacs([[1]], link)
    assert link.is_symlink()
    assert (path.read_text(), stat.S_IMODE(path.stat().st_mode)) == ("p cnf 1 1\n1 0\n", 0o600)


def test_an_error_names_the_path_that_was_asked_for(tmp_path):
    with pytest.raises(FileNotFoundError, match=r"a\.cnf"):
        write_dimacs([[1]], tmp_path / "missing" / "a.cnf")
