"""What a release stored must open in every later one. Never write the stored files anew."""

import pickle
import subprocess
import sys
from pathlib import Path

import pytest

import trisat
from trisat import ClauseList, Cnf, End, InputError, Nil, PlainTrie, Trie
from trisat._core.pickles import restore

STORED = Path(__file__).parent / "stored"
CLAUSES = [(1, -2), (2, 3), (-1, 3, 2_000_000_000)]


def test_version_1_opens():
    stored = pickle.loads((STORED / "version-1.pickle").read_bytes())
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


def test_pickles_that_name_a_class_or_function_open_in_a_new_process():
    code = """
import pickle, sys
stored = pickle.load(open(sys.argv[1], "rb"))
import trisat
print(sum(value is getattr(trisat, name) for name, value in stored.items()), len(stored))
"""
    command = [sys.executable, "-c", code, STORED / "names-version-1.pickle"]
    done = subprocess.run(command, cwd=Path(trisat.__file__).parents[1], capture_output=True)
    assert done.stdout.split() == [b"13", b"13"], done.stderr


def test_version_2_of_a_result_opens():
    result = pickle.loads((STORED / "result-version-2.pickle").read_bytes())
    assert (result.satisfiable, result.algorithm, result.stats.conflicts) == (False, "dp", 1)
    assert result.others["cdcl on trie-index"].conflicts > 1000


def test_version_1_of_a_solver_opens():
    solver = pickle.loads((STORED / "solver-version-1.pickle").read_bytes())
    assert (solver.get_core(), solver.nof_clauses(), solver.nof_vars()) == ([-99], 46, 200)
    assert solver.accum_stats()["conflicts"] > 10
    assert solver.get_proof()
    assert solver.solve()
    assert {99, -200} <= set(solver.get_model())
