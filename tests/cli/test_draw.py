import shutil

import pytest

from trisat import Trie

from support.command import run

CLEAN = "p cnf 3 2\n1 -2 0\n2 3 0\n"
graphviz = pytest.mark.skipif(shutil.which("dot") is None, reason="Graphviz is not installed")


@pytest.mark.parametrize("name", ["a.dot", "a.GV", "a.txt", "a"])
def test_text_needs_no_graphviz(name, tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    assert run("draw", "-", "-o", tmp_path / name, stdin=CLEAN) == (0, "", "")
    assert (tmp_path / name).read_text() == Trie.from_clauses([[1, -2], [2, 3]]).to_dot()


def test_a_picture_without_graphviz_is_a_message(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    done = run("draw", "-", "-o", tmp_path / "a.jpg", stdin=CLEAN)
    assert (done.code, list(tmp_path.iterdir())) == (2, [])
    assert "a jpg picture needs Graphviz" in done.err


@graphviz
@pytest.mark.parametrize(
    ("name", "start"), [("a.jpg", b"\xff\xd8"), ("a.JPEG", b"\xff\xd8"), ("a.eps", b"%!PS")]
)
def test_the_suffix_names_the_picture(name, start, tmp_path):
    assert run("draw", "-", "-o", tmp_path / name, stdin=CLEAN) == (0, "", "")
    assert (tmp_path / name).read_bytes().startswith(start)


@graphviz
def test_a_picture_that_graphviz_lacks_is_refused_before_any_reading(tmp_path):
    done = run("draw", "-", "-o", tmp_path / "a.emf", stdin="no formula")
    assert (done.code, done.err.count("\n"), list(tmp_path.iterdir())) == (2, 1, [])
    assert "cannot draw a .emf file" in done.err


def test_a_suffix_of_no_picture_gets_the_text_and_a_warning(tmp_path):
    done = run("draw", "-", "-o", tmp_path / "a.out", stdin=CLEAN)
    assert (done.code, ".out is no picture format" in done.err) == (0, True)
    assert (tmp_path / "a.out").read_text().startswith("digraph")
