"""What a release stored must open in every later one. Never write the stored files anew."""

import pickle
from pathlib import Path

import pytest

from trisat import ClauseList, Cnf, End, InputError, Nil, PlainTrie, Trie
from trisat._core.pickles import restore

CLAUSES = [(1, -2), (2, 3), (-1, 3, 2_000_000_000)]


def test_version_1_opens():
    stored = pickle.loads((Path(__file__).parent / "stored" / "version-1.pickle").read_bytes())
    assert stored["trie"] == Trie.from_clauses(CLAUSES)
    assert stored["nil"] is Nil()
    assert stored["end"] is End()
    assert stored["plain"] == PlainTrie.from_clauses(CLAUSES)
    assert stored["list"] == ClauseList.from_clauses(CLAUSES)
    assert stored["cnf"] == Cnf([[1, -2], [], [3, 3]], 5, ["née"], [1, 3])
    assert list(stored["clauses"]) == CLAUSES
    assert (stored["result"].model, stored["result"].stats.decisions) == ([1, -2], 3)
    assert stored["simplified"].extend([-1, 3]) == [-1, 2, 3]


def test_a_later_version_is_refused_by_name():
    with pytest.raises(InputError, match="Trie was pickled in format 99, by a newer trisat"):
        restore("trisat.Trie", 99, None)
