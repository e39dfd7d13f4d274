"""The command line, run in this process for speed or in its own for signals and terminals."""

import contextlib
import io
import json
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple
from unittest import mock

import trisat
from trisat._cli import main


class Outcome(NamedTuple):
    code: int
    out: str
    err: str

    def lines(self, kind):
        """The lines of stdout that begin with the word or words `kind`, without them."""
        start = f"{kind} "
        return [line[len(start) :] for line in self.out.splitlines() if line.startswith(start)]

    def values(self):
        """The lists of literals on the `v` lines."""
        lists = [[]]
        for word in " ".join(self.lines("v")).split():
            if word == "0":
                lists.append([])
            else:
                lists[-1].append(int(word))
        assert lists.pop() == []
        return lists

    def json(self):
        return json.loads(self.out)


def run(*words, stdin=""):
    out, err = io.StringIO(), io.StringIO()
    with (
        mock.patch("sys.stdin", io.StringIO(stdin)),
        contextlib.redirect_stdout(out),
        contextlib.redirect_stderr(err),
    ):
        try:
            main([str(word) for word in words])
        except SystemExit as stop:
            return Outcome(stop.code, out.getvalue(), err.getvalue())


@contextlib.contextmanager
def start(*words, **streams):
    """A process with pipes for the streams not given. It ends with the block."""
    streams = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE) | streams
    command = [sys.executable, "-m", "trisat", *map(str, words)]
    # From this folder, -m finds the copy that is under test.
    folder = Path(trisat.__file__).parent.parent
    with subprocess.Popen(command, cwd=folder, text=True, **streams) as process:
        try:
            yield process
        finally:
            process.kill()


def dimacs(formula):
    text = io.StringIO()
    trisat.write_dimacs(formula, text)
    return text.getvalue()


def read(text, **keywords):
    return trisat.read_dimacs(
        io.BytesIO(text) if isinstance(text, bytes) else io.StringIO(text), **keywords
    )
