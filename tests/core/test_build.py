"""The two ways to be wrong about which code runs must both be loud."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import trisat

INSTALLED = Path(trisat.__file__).parent


def python(code, folder):
    environment = {**os.environ, "PYTHONPATH": str(INSTALLED.parent)}
    command = [sys.executable, "-c", code]
    return subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)


def test_extensions_that_hide_an_edit_are_refused(tmp_path):
    shutil.copytree(INSTALLED, tmp_path / "trisat")
    (tmp_path / ".build").mkdir()
    assert python("import trisat", tmp_path).returncode == 0
    with open(tmp_path / "trisat" / "_trie" / "store.py", "a") as source:
        source.write("# an edit\n")
    assert "hide your edits to _trie/store.py" in python("import trisat", tmp_path).stderr


@pytest.fixture
def checkout(tmp_path):
    built = shutil.ignore_patterns("*.so", "*.pyd", "compiled.txt")
    shutil.copytree(INSTALLED, tmp_path / "trisat", ignore=built)
    return tmp_path


def test_sources_that_hide_the_compiled_copy_say_so(checkout):
    done = python("from trisat._cli import main; main(['--version'])", checkout)
    assert "interpreted" in done.stdout
    assert "hides the compiled copy" in done.stderr


def test_the_interpreted_run_is_the_compiled_run(checkout, tmp_path_factory):
    code = """
from trisat import count, solve
from trisat._drivers.registry import DRIVERS
from trisat.families import pigeonhole, queens
for name, driver in DRIVERS.items():
    for structure in driver.structures:
        stats = solve(pigeonhole(4), algorithm=name, structure=structure, seed=1).stats
        print(stats.decisions, stats.conflicts, stats.visits)
print(solve(queens(7)).model, count(queens(6)), solve(pigeonhole(7), algorithm="cdcl").stats.visits)
"""
    interpreted, compiled = python(code, checkout), python(code, tmp_path_factory.mktemp("empty"))
    assert interpreted.returncode == compiled.returncode == 0, interpreted.stderr
    assert "interpreted" in interpreted.stderr
    assert compiled.stderr == ""
    assert interpreted.stdout == compiled.stdout
