import re
import shutil
from xml.etree import ElementTree

import pytest
from hypothesis import given

from trisat import End, Nil, Tr, Trie, UsageError
from trisat._trie.drawing import render

from support import strategies


def redrawn(text):
    """The trie that a drawing shows."""
    labels = dict(re.findall(r'^  (n\d+) \[label="(\w+)"', text, re.MULTILINE))
    edges = {(a, kind): b for a, b, kind in re.findall(r'(n\d+) -> (n\d+) \[label="(.)"', text)}

    def trie(name):
        label = labels.get(name, "Nil")
        if not label.isdigit():
            return End() if label == "End" else Nil()
        return Tr(int(label), *(trie(edges.get((name, kind))) for kind in "PNR"))

    return trie("n0")


@given(strategies.formulas)
def test_a_drawing_is_the_trie_with_each_node_once(clauses):
    trie = Trie.from_clauses(clauses)
    text = trie.to_dot()
    assert redrawn(text) == trie
    assert len(re.findall(r'label="\d+"', text)) == trie.node_count


def test_the_size_cap():
    trie = Trie.from_clauses([range(1, 5001)])
    assert len(re.findall(r'label="\d+"', trie.to_dot())) == 200
    assert "3 of 5000 nodes" in trie.to_dot(max_nodes=3)
    assert 'nodes"' not in trie.to_dot(max_nodes=5000)
    with pytest.raises(UsageError, match="max_nodes"):
        trie.to_dot(max_nodes=0)


@pytest.mark.skipif(shutil.which("dot") is None, reason="Graphviz is not installed")
def test_notebooks_get_a_picture():
    svg = ElementTree.fromstring(Trie.from_clauses([[1, 3], [-2, 3]])._repr_svg_())
    texts = sorted(element.text for element in svg.findall(".//{*}text"))
    assert texts == ["1", "2", "3", "End", "N", "P", "P", "R"]


def test_without_graphviz_notebooks_fall_back_to_the_repr(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    assert End()._repr_svg_() is None
    with pytest.raises(UsageError, match="Graphviz"):
        render(End().to_dot(), "svg")
