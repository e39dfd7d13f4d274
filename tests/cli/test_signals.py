"""Signals at random moments. Nothing may abort, and the library must be usable afterwards."""

import random
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

import trisat
from trisat import families

from support.command import dimacs, start
from support.workers import eventually

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="it reads /proc")

LOOSE, HARD = families.random_ksat(300, 700), families.random_ksat(600, 2700)
LONG_FORMULA = " ^ ".join(f"x{i} & x{i * 7 % 4001}" for i in range(60_000))
COMMANDS = {
    "solve": (["solve", "-"], HARD),
    "solve dp": (["solve", "-", "-a", "dp"], HARD),
    "solve dpll": (["solve", "-", "-a", "dpll"], HARD),
    "solve jobs": (["solve", "-", "-j", 2], HARD),
    "count": (["count", "-"], LOOSE),
    "count jobs": (["count", "-", "-j", 2], LOOSE),
    "models": (["models", "-"], LOOSE),
    "primes": (["primes", "-"], LOOSE),
    "simplify": (["simplify", "-"], "large"),
    "draw": (["draw", "-"], "large"),
    "prove": (["prove"], f"({LONG_FORMULA}) <-> ({LONG_FORMULA} ^ false)"),
    "cnf": (["cnf"], LONG_FORMULA),
    "generate": (["generate", "random", 100_000, 4_000_000], ""),
    "compare": (["compare", "-", "-a", "trail"], HARD),
}


@pytest.fixture(scope="module")
def large():
    return dimacs(families.random_ksat(5000, 200_000))


def hears_sigterm(process):
    """The command has begun, and Python's own start is over."""
    status = Path(f"/proc/{process.pid}/status").read_text()
    return int(status.partition("SigCgt:")[2].split()[0], 16) >> signal.SIGTERM - 1 & 1


@pytest.mark.parametrize("name", COMMANDS)
def test_every_command_ends_cleanly(name, large, tmp_path):
    (words, text), rng = COMMANDS[name], random.Random(name)
    text = large if text == "large" else text if isinstance(text, str) else dimacs(text)
    (tmp_path / "input").write_text(text)
    for number in (signal.SIGINT, signal.SIGTERM):
        with (
            open(tmp_path / "input") as stdin,
            start(*words, stdin=stdin, stdout=subprocess.DEVNULL) as process,
        ):
            eventually(lambda: process.poll() is not None or hears_sigterm(process))
            time.sleep(rng.uniform(0, 1.2))
            process.send_signal(number)
            errors = process.communicate(timeout=60)[1]
        assert "Traceback" not in errors
        assert process.returncode in (0, 128 + number, -number), errors
        assert process.returncode != 0 or name in ("simplify", "draw", "prove", "cnf")


INTERRUPTED_AGAIN_AND_AGAIN = """
import random, signal
import trisat
from trisat import Solver, Trie, count, families, models, solve

def interrupt(*_):
    raise KeyboardInterrupt

loose, hard = families.random_ksat(300, 700), families.random_ksat(600, 2700)
# Many components, so that the time goes into multiplying long numbers.
apart = trisat.Cnf([[v, v + 1, v + 2] for v in range(1, 60_000, 3)])
solver = Solver(bootstrap_with=hard)
calls = [
    lambda: count(loose),
    lambda: [count(apart) for _ in range(1000)],
    lambda: [solve([[1, 2]], seed=7**90_000) for _ in range(10**6)],
    lambda: sum(1 for _ in models(loose)),
    lambda: trisat.prime_implicates(loose),
    lambda: solve(hard, algorithm="dp"),
    lambda: solver.copy().solve(),
    solver.solve,
]
signal.signal(signal.SIGALRM, interrupt)
rng, stopped = random.Random(1), 0
for call in calls * 3:
    try:
        signal.setitimer(signal.ITIMER_REAL, rng.uniform(0.01, 0.6))
        call()
    except KeyboardInterrupt:
        stopped += 1
    assert count(families.queens(6)) == 4
    assert Trie.from_clauses([[1, 2], [-1, 3]]).eliminate(1) == Trie.from_clauses([[2, 3]])
assert not solver.solve([-x for x in hard.clauses[0]])
print(stopped)
"""


def test_the_library_raises_and_goes_on():
    command = [sys.executable, "-c", INTERRUPTED_AGAIN_AND_AGAIN]
    done = subprocess.run(command, cwd=Path(trisat.__file__).parents[1], capture_output=True)
    assert (done.returncode, done.stdout) == (0, b"24\n"), done.stderr
