import csv
import signal
import subprocess
import sys

import psutil
import pytest

from trisat import families, write_dimacs
from trisat.compare import compare
from trisat.compare._report import folder
from trisat.compare._study import Study, StudyOptions

from support import plugins
from support.workers import eventually

HOLE = {"hole": families.pigeonhole(3)}


@pytest.fixture
def pids(tmp_path, monkeypatch):
    monkeypatch.setenv("PIDS", str(tmp_path / "pids"))
    (tmp_path / "pids").touch()
    return lambda: [int(word) for word in (tmp_path / "pids").read_text().split()]


def is_gone(pid):
    try:
        return psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def test_each_failure_is_a_row(pids):
    bad = [plugins.Hanging, plugins.Raising, plugins.Dying, plugins.Exiting]
    records = compare(HOLE, structures=[*bad, plugins.Sound], timeout=1, processes=2, values=1)
    assert [r["outcome"] for r in records] == ["timeout", "crash", "crash", "crash", "ok"]
    assert [r["seconds"] is None for r in records] == [True] * 4 + [False]
    assert records[1]["detail"].startswith("KeyError: '=boom [bold]' (plugins.py:")
    assert "signal 9" in records[2]["detail"]
    assert records[3]["detail"] == "the process exited with code 7: last words"
    assert len(pids()) == 2, "a cell that has failed gets no second process"
    eventually(lambda: all(map(is_gone, pids())))


def test_the_memory_limit_holds_from_outside():
    (record,) = compare(HOLE, structures=plugins.Greedy, memory=150, timeout=60)
    assert (record["outcome"], record["peak_mb"] > 150) == ("memory", True)


@pytest.mark.parametrize("question", ["first", "all"])
def test_time_outs_of_our_own_and_of_a_peer(question):
    hard = {"hole": families.pigeonhole(14)}
    records = compare(
        hard,
        algorithms="trail",
        structures="watched",
        peers="pycosat",
        timeout=0.1,
        question=question,
    )
    assert [(r["outcome"], r["answer"], r["seconds"]) for r in records] == [
        ("timeout", None, None)
    ] * 2


@pytest.mark.parametrize(
    ("number", "code"), [(signal.SIGINT, 130), (signal.SIGTERM, 143), (signal.SIGKILL, -9)]
)
def test_a_signal_keeps_what_was_measured_and_leaves_no_process(number, code, pids, tmp_path):
    if number == signal.SIGKILL and sys.platform != "linux":
        pytest.skip("only Linux ends a worker whose supervisor is killed outright")
    write_dimacs(HOLE["hole"], tmp_path / "hole.cnf")
    (tmp_path / "out").mkdir()
    (tmp_path / "out" / "scatter.pdf").write_text("of an earlier run")
    words = f"compare hole.cnf -s list --timeout 300 -o out --plugin {plugins.__file__}:Hanging"
    with subprocess.Popen(
        [sys.executable, "-m", "trisat", *words.split()],
        cwd=tmp_path,
        stdout=subprocess.PIPE,
    ) as process:
        try:
            eventually(lambda: pids() and (tmp_path / "out" / "results.csv").exists())
            process.send_signal(number)
            printed = process.communicate(timeout=60)[0].decode()
        finally:
            process.kill()
    assert process.returncode == code
    eventually(lambda: all(map(is_gone, pids())))
    with open(tmp_path / "out" / "results.csv", encoding="utf-8") as file:
        rows = [(row["outcome"], row["interrupted"]) for row in csv.DictReader(file)]
    assert rows == [("ok", "True"), ("interrupted", "True")]
    for text in ("UNSAT", "The run was interrupted"):
        assert (text in printed) == (number != signal.SIGKILL)
    assert not (tmp_path / "out" / "scatter.pdf").exists()


def test_a_run_that_is_stopped_after_its_first_round_says_so(tmp_path, monkeypatch):
    monkeypatch.setattr(folder, "_images", lambda *_: [])
    study = Study(HOLE, StudyOptions(structures="watched", algorithms="trail", output=tmp_path))

    def stop(cell):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        study.run(stop)
    assert [(r["outcome"], r["interrupted"]) for r in study.records()] == [("ok", True)]
    assert "was interrupted" in (tmp_path / "results-table.tex").read_text(encoding="utf-8")


def test_a_script_may_hold_its_own_plugin(tmp_path):
    script = (
        "from trisat import ClauseList\n"
        "from trisat.compare import compare\n"
        "class Mine(ClauseList): pass\n"
        "if {}:\n"
        "    (row,) = compare({{'x': [[1]]}}, structures=Mine, processes=1, values=1)\n"
        "    print(row['outcome'], row['detail'])\n"
    )
    for guard, expected in (("__name__ == '__main__'", "ok"), ("True", "put the call under")):
        (tmp_path / "mine.py").write_text(script.format(guard))
        run = subprocess.run(
            [sys.executable, "mine.py"], cwd=tmp_path, capture_output=True, text=True
        )
        assert expected in run.stdout
