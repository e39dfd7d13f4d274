import json
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from multiprocessing import get_context

import pandas as pd
import pytest

from trisat import InputError, Trie, UsageError, families, solve, write_dimacs
from trisat._drivers.registry import CLAUSE_SETS, PROPAGATORS
from trisat.compare import DisagreementError, compare
from trisat.compare._instances import instances
from trisat.compare._records import COLUMNS

from support import plugins
from support.records import labels

QUEENS = {"queens/5": families.queens(5)}
BRIEFLY = {"processes": 1, "values": 1}


def test_records_are_plain_and_count_what_solve_counts():
    cnf = families.pigeonhole(4)
    records = compare({"hole": cnf}, algorithms="dpll", structures=[Trie, "list"], processes=2)
    assert json.loads(json.dumps(records)) == records
    frame = pd.DataFrame(records)
    assert tuple(frame.columns) == COLUMNS
    assert list(frame.stored_unit) == ["nodes", "literals"]
    assert frame.ratio.min() == 1
    for record in records:
        stats = solve(cnf, algorithm="dpll", structure=record["structure"]).stats
        for name in ("decisions", "propagations", "conflicts", "visits", "stored"):
            assert record[name] == getattr(stats, name)
        assert (record["outcome"], record["answer"], record["compiled"]) == ("ok", "UNSAT", True)
        assert [len(values) for values in record["samples"]] == [3, 3]
        assert record["build_seconds"] + record["search_seconds"] == pytest.approx(
            record["seconds"]
        )
        assert 0 <= record["added_mb"] < record["peak_mb"]


def test_everyone_lists_all_models_over_the_same_variables():
    gappy = [[3 * x for x in clause] for clause in families.queens(5)] + [[2_000_000_000, 3, -3]]
    peers = ["minisat22", "pycosat", "sympy"]
    options = {"structures": "watched", "plugins": plugins.Chatty, "peers": peers, **BRIEFLY}
    records = compare({"gappy": gappy}, question="all", **options)
    assert [(r["contender"], r["models"], r["compiled"]) for r in records] == [
        ("dpll/Chatty", 20, False),
        ("trail/watched", 20, True),
        ("minisat22", 20, True),
        ("pycosat", 20, True),
        ("sympy", 20, False),
    ]
    assert records[0]["visits"] is None


def test_the_cross_check_catches_wrong_plugins(tmp_path):
    wrong = [plugins.Pessimist, plugins.Optimist]
    with pytest.raises(DisagreementError, match="dpll/Pessimist is wrong on queens/5") as caught:
        compare(QUEENS, structures="list", plugins=wrong, output=tmp_path, **BRIEFLY)
    right, pessimist, _ = caught.value.records
    assert (right["outcome"], right["ratio"] is None) == ("ok", False)
    assert (pessimist["outcome"], pessimist["seconds"], pessimist["ratio"]) == ("wrong", None, None)
    assert "Do not cite" in (tmp_path / "report.html").read_text(encoding="utf-8")


def test_a_wrong_model_needs_no_rival():
    with pytest.raises(DisagreementError, match="falsifies a clause"):
        compare({"hole": families.pigeonhole(2)}, structures=plugins.Optimist, **BRIEFLY)


@pytest.mark.parametrize("pool", [None, ProcessPoolExecutor])
def test_spread_cells_warn_and_agree(pool):
    options = {"structures": ["watched", "counters"], "question": "all", **BRIEFLY}
    with ProcessPoolExecutor(2, get_context("spawn")) as executor:
        how = {"executor": executor} if pool else {"jobs": 2}
        with pytest.warns(RuntimeWarning, match="share a machine"):
            records = compare(QUEENS, **options, **how)
    assert [record["models"] for record in records] == [10, 10]


def test_a_dask_client_is_an_executor(tmp_path):
    distributed = pytest.importorskip("distributed")
    loopback = {"host": "127.0.0.1", "protocol": "tcp://", "dashboard_address": None}
    with (
        distributed.LocalCluster(
            n_workers=1, processes=False, local_directory=tmp_path, **loopback
        ) as cluster,
        distributed.Client(cluster, set_as_default=False) as client,
        pytest.warns(RuntimeWarning, match="share a machine"),
    ):
        (record,) = compare(QUEENS, structures="list", question="all", processes=2, executor=client)
    assert (record["outcome"], record["models"], len(record["samples"])) == ("ok", 10, 2)


def test_an_executor_that_loses_a_cell_gives_a_row():
    class Lossy(ThreadPoolExecutor):
        def submit(self, function, *arguments):
            return super().submit(int, "lost")

    with Lossy() as executor, pytest.warns(RuntimeWarning):
        (record,) = compare(QUEENS, structures="list", executor=executor)
    assert record["outcome"] == "crash"
    assert "the executor failed" in record["detail"]


def test_the_grid():
    sets, cursors = tuple(CLAUSE_SETS), tuple(PROPAGATORS)
    usual = [f"dpll/{s}" for s in sets] + [f"trail/{s}" for s in cursors]
    assert labels() == usual + [f"cdcl/{s}" for s in (*cursors, "lazy-trie")]
    assert labels(question="all") == usual
    assert labels(replay=True) == [f"replay/{s}" for s in sets + cursors]
    assert labels(algorithms=["auto", "auto"]) == ["auto"]
    assert labels(algorithms=["dp", "trail"], structures=["list", "watched"]) == [
        *("dp/list", "trail/list", "trail/watched")
    ]
    assert labels(structures="watched", heuristics=["vmtf", "first"]) == [
        *("trail/watched/first", "cdcl/watched/vmtf", "cdcl/watched/first")
    ]
    assert labels(algorithms="cdcl", structures="list", techniques=[{}, {"walk": False}]) == [
        *("cdcl/list", "cdcl/list/no-walk")
    ]
    by_file = f"{plugins.__file__}:Sound"
    assert labels(structures="list", plugins=["support.plugins:Sound", by_file]) == [
        *("dpll/list", "dpll/Sound", "dpll/Sound-2")
    ]
    assert {"minisat22", "pycosat", "sympy"} < set(labels(peers=True))
    assert not any("kissat" in label for label in labels(peers=True, question="all"))


@pytest.mark.parametrize(
    ("options", "complaint"),
    [
        ({"algorithms": "magic"}, "no algorithm 'magic'"),
        ({"structures": "heap"}, "'heap'.*trie-index"),
        ({"algorithms": "dp", "structures": "watched"}, "dp does not run on 'watched'"),
        ({"algorithms": "dp", "structures": ["list", "watched"]}, "'watched' goes with none"),
        ({"algorithms": "dpll", "heuristics": "vsids"}, "'vsids' goes with none"),
        ({"techniques": {"magic": True}}, "'magic' goes with none"),
        ({"techniques": "pure"}, "must map names"),
        ({"techniques": {"pure": True}, "question": "all"}, "loses models"),
        ({"algorithms": "cdcl", "question": "all"}, "cannot list all"),
        ({"algorithms": "cdcl", "replay": True}, "cannot be replayed"),
        ({"replay": True, "peers": True}, "no peers"),
        ({"question": "some"}, "'first' or 'all'"),
        ({"peers": "zchaff"}, "'zchaff' is not installed"),
        ({"plugins": "nowhere"}, "module:Class"),
        ({"plugins": "no_such_module:X"}, "ModuleNotFoundError"),
        ({"plugins": "support.plugins:Missing"}, "Missing"),
        ({"plugins": "os:sep"}, "not a subclass"),
        ({"plugins": "trisat:ClauseSet"}, "lacks clauses and from_clauses"),
        ({"plugins": type("Local", (plugins.Sound,), {})}, "top level"),
        ({"timeout": -1}, "timeout"),
        ({"timeout": float("inf")}, "finite"),
        ({"processes": 0}, "processes"),
        ({"jobs": 2, "executor": ThreadPoolExecutor()}, "not both"),
        ({"output": __file__}, "it is a file"),
    ],
)
def test_bad_options_are_refused_before_any_work(options, complaint):
    with pytest.raises(UsageError, match=complaint):
        compare(QUEENS, **options)


def test_files_and_folders(tmp_path):
    for name in ("a/x10.cnf", "a/x9.CNF.xz", "b/x9.dimacs", "b/notes.txt", "b/line\nbreak.cnf"):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        write_dimacs([[1, -7]], tmp_path / name)
    found = instances([tmp_path, tmp_path / "a" / "x10.cnf"])
    assert [x.name for x in found] == [
        *("a/x9.CNF.xz", "a/x10.cnf", "b/line\\nbreak.cnf", "b/x9.dimacs")
    ]
    assert found[0].labels()["family"] == "a"
    assert list(found[0].cnf) == [(1, -2)]
    assert [x.name for x in instances({"a": [], " a": [], "": []})] == ["a", "a (2)", "unnamed"]
    (tmp_path / "empty").mkdir()
    with pytest.raises(InputError, match=r"no \.cnf"):
        instances(tmp_path / "empty")
    (tmp_path / "bad.cnf").write_text("p cnf 1 1\n1 x 0\n")
    with pytest.raises(InputError, match=r"bad\.cnf"):
        instances(tmp_path)
    for problems in ([], [[1, 2]]):
        with pytest.raises(UsageError):
            instances(problems)
