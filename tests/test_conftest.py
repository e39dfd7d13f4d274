"""The suite's own guards, tried on a small suite that starts as a background job does."""

import os
import signal
import subprocess
import sys
from pathlib import Path

import psutil
import pytest

import trisat

from support.workers import eventually, is_gone

SUITE = """
import pathlib, signal, subprocess, sys, time, pytest

def test_this_process_hears_ctrl_c():
    with pytest.raises(KeyboardInterrupt):
        signal.raise_signal(signal.SIGINT)

def test_a_child_hears_ctrl_c():
    script = "import signal; signal.raise_signal(signal.SIGINT)"
    assert subprocess.run([sys.executable, "-c", script]).returncode == -signal.SIGINT

@pytest.mark.timeout(1, func_only=True)
def test_that_hangs():
    child = subprocess.Popen([sys.executable, "-c", "import time; time.sleep(600)"])
    pathlib.Path("pid").write_text(str(child.pid))
    child.wait()
"""


@pytest.mark.skipif(sys.platform == "win32", reason="it needs signals")
def test_a_background_job_hears_signals_and_a_hung_test_leaves_no_child(tmp_path):
    (tmp_path / "test_suite.py").write_text(SUITE)
    folders = [Path(trisat.__file__).parent.parent, Path(__file__).parent]
    done = subprocess.run(
        [sys.executable, "-m", "pytest", "-q", "-p", "conftest"],
        cwd=tmp_path,
        env=os.environ | {"PYTHONPATH": os.pathsep.join(map(str, folders))},
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_IGN),
        capture_output=True,
        text=True,
    )
    assert "1 failed, 2 passed" in done.stdout
    pid = int((tmp_path / "pid").read_text())
    eventually(lambda: not psutil.pid_exists(pid) or is_gone(psutil.Process(pid)))


def test_every_test_has_a_time_limit(pytestconfig):
    assert float(pytestconfig.getini("timeout")) > 0
