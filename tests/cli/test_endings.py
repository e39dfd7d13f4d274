import os
import re
import signal
import sys

import pytest

import trisat
from trisat.families import random_ksat

from support.command import dimacs, run, start

CLEAN = "p cnf 3 2\n1 -2 0\n2 3 0\n"
READERS = ["solve", "models", "count", "sample", "compile", "primes", "simplify", "draw"]
posix = pytest.mark.skipif(sys.platform == "win32", reason="it needs signals or a terminal")


@pytest.fixture
def hard(tmp_path):
    path = tmp_path / "hard.cnf"
    path.write_text(dimacs(random_ksat(600, 2700)))
    return path


def test_version_and_help():
    assert run("--version") == (0, f"trisat {trisat.__version__} (compiled)\n", "")
    listed = re.findall(r"^  (\w+) ", run("--help").out.split("Commands:")[1], re.MULTILINE)
    assert " ".join(listed) == (
        "solve models count sample compile mus backbone "
        "primes simplify prove cnf generate draw compare"
    )
    assert run().code == 2


@pytest.mark.parametrize("command", READERS)
def test_bad_input_is_one_message(command, tmp_path):
    for words, text, cause in [
        (["-"], "p cnf 3 1\n2 x3 0\n", "<stdin>, line 2"),
        (["-", "--strict"], "1 0\n", "no 'p cnf' header"),
        (["-", "--max-size", 0.00001], CLEAN, "size limit"),
        ([tmp_path / "missing.cnf"], "", "missing.cnf"),
        ([tmp_path], "", tmp_path.name),
    ]:
        done = run(command, *words, stdin=text)
        assert (done.code, done.out, done.err.count("\n")) == (1, "", 1)
        assert cause in done.err


@pytest.mark.parametrize("command", READERS)
def test_a_warning_changes_only_stderr(command):
    clean = run(command, "-", stdin=CLEAN)
    odd = run(command, "-", stdin=CLEAN + "0\n")
    assert (odd.code, odd.out, clean.err) == (clean.code, clean.out, "")
    assert re.fullmatch(r"trisat: warning: <stdin>: a lone 0 .*\n", odd.err)


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("solv -", "there are solve, models"),
        ("solve", "FILE"),
        ("solve - -a dpll -s watched", "trie, plain-trie, list"),
        ("solve - --timeout nan", "zero or more"),
        ("solve - --assume 1,0,2", "0 is not a literal"),
        ("solve - --assume x", "'x'"),
        ("solve - --disable magic", "it has simplify"),
        ("solve - --enable walk --disable walk", "both"),
        ("solve - --binary-proof", "needs --proof"),
        ("solve - --proof -", "needs a file"),
        ("solve - --proof-format lrat", "needs --proof"),
        ("models - --cubes --project 1", "--project"),
        ("models - -s heap", "'heap'"),
        ("models - --limit 0", "--limit"),
        ("count - --project -1", "not a variable"),
        ("count - --project 5-2", "range"),
        ("generate quasigroup 9 5", "from 1 to 7"),
    ],
)
def test_bad_usage_is_one_message_before_any_reading(words, cause):
    done = run(*words.split(), stdin="no formula")
    assert (done.code, done.out, done.err.count("\n")) == (2, "", 1)
    assert cause in done.err


@pytest.mark.parametrize(
    "words", ["solve - --proof", "simplify - -o", "draw - -o", "cnf p -o", "generate queens 4 -o"]
)
def test_an_output_that_cannot_be_written_is_bad_input_before_any_reading(words, tmp_path):
    (tmp_path / "link").symlink_to(tmp_path / "gone" / "file")
    for path, cause in [
        (tmp_path / "missing" / "file", "there is no such folder"),
        (tmp_path, "it is a folder"),
        (tmp_path / "link", "No such file"),
        (tmp_path / ("long" * 99), "too long"),
    ]:
        done = run(*words.split(), path, stdin="no formula")
        assert (done.code, done.out, done.err.count("\n")) == (1, "", 1)
        assert f"cannot write {str(path)!r}" in done.err
        assert cause in done.err
    assert os.listdir(tmp_path) == ["link"]


@pytest.mark.parametrize("words", ["solve --proof", "simplify -o", "draw -o"])
def test_the_input_is_never_overwritten(words, tmp_path):
    path, link = tmp_path / "a.cnf", tmp_path / "link.cnf"
    path.write_text(CLEAN)
    link.symlink_to(path)
    done = run(*words.split(), link, path)
    assert (done.code, path.read_text()) == (2, CLEAN)
    assert "is the input" in done.err


def test_redirected_input_is_never_overwritten(hard):
    with open(hard) as stdin, start("simplify", "-", "-o", hard, stdin=stdin) as process:
        assert process.wait(60) == 2


@posix
def test_the_time_limit_holds_on_a_silent_pipe():
    with start("solve", "-", "--timeout", 0.3) as process:
        assert process.wait(60) == 0
        assert process.stdout.read().endswith("s UNKNOWN\n")


@posix
@pytest.mark.timeout(200, method="signal")
def test_reading_under_a_time_limit_keeps_the_callers_alarm():
    assert run("solve", "-", "--timeout", 60, stdin=CLEAN).code == 10
    assert signal.getitimer(signal.ITIMER_REAL)[0] > 0


@posix
@pytest.mark.parametrize("words", ["models -", "generate pigeonhole 60"])
def test_a_closed_pipe_ends_quietly(words):
    with start(*words.split()) as process:
        process.stdin.write("p cnf 99 0\n")
        process.stdin.close()
        assert process.stdout.readline()
        process.stdout.close()
        assert (process.wait(60), process.stderr.read()) == (141, "")


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="there is no full device")
def test_a_full_disk_is_an_error():
    with open("/dev/full", "w") as full, start("generate", "queens", 4, stdout=full) as process:
        assert process.wait(60) == 1
        assert process.stderr.read().count("\n") == 1


@posix
@pytest.mark.parametrize(("name", "code"), [("SIGINT", 130), ("SIGTERM", 143)])
def test_a_signal_gives_unknown_and_leaves_no_half_proof(name, code, hard):
    with start("solve", hard, "--trace", "--proof", hard.with_name("proof")) as process:
        assert process.stdout.readline().startswith("c ")
        process.send_signal(getattr(signal, name))
        assert process.stdout.read().endswith("s UNKNOWN\n")
        assert (process.wait(60), process.stderr.read().count("\n")) == (code, 1)
    assert os.listdir(hard.parent) == [hard.name]


@posix
def test_progress_shows_on_a_terminal_and_is_erased(hard, monkeypatch):
    monkeypatch.setenv("TERM", "xterm")
    screen, terminal = os.openpty()
    shown = b""
    with start("solve", hard, "--timeout", 60, "-a", "cdcl", stderr=terminal) as process:
        while shown.count(b"conflicts") < 2:
            shown += os.read(screen, 4096)
        process.terminate()
        while not shown.endswith(b"\n"):
            shown += os.read(screen, 4096)
        assert [line[0] for line in process.stdout] == ["c", "c", "s"]
    os.close(screen)
    os.close(terminal)
    assert shown.endswith(b"\r\x1b[Ktrisat: terminated\r\n")


def test_solving_imports_nothing_heavy(monkeypatch):
    monkeypatch.setenv("PYTHONPROFILEIMPORTTIME", "1")
    with start("solve", "-") as process:
        imported = {
            line.split("|")[-1].strip() for line in process.communicate(CLEAN)[1].split("\n")
        }
    assert "click" in imported
    assert imported.isdisjoint({"rich", "lark", "pyperf", "subprocess", "json", "gzip", "decimal"})
    assert sys.platform != "linux" or "psutil" not in imported
