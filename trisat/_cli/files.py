"""The files of a command: reading under the time limit, and writing without loss."""

from __future__ import annotations

import os
import signal
import sys
import warnings
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

from trisat._cli import progress
from trisat._core.budget import current_budget
from trisat._core.cnf import Cnf
from trisat._core.errors import InputError, InputWarning, UsageError
from trisat._formats.dimacs import read_dimacs
from trisat._formats.output import check_writable

_SECONDS_PER_ALARM = 0.2


def read_cnf(file: str, strict: bool, max_bytes: int) -> Cnf:
    with reading(file):
        return read_dimacs(file, strict=strict, max_bytes=max_bytes)


@contextmanager
def reading(file: str) -> Iterator[None]:
    """Show progress, and keep the current time limit in force even while a pipe is silent."""
    budget = current_budget()
    with ExitStack() as stack:
        is_typed = file == "-" and sys.stdin is not None and sys.stdin.isatty()
        if not is_typed:
            stack.enter_context(progress.showing(budget, lambda: "reading"))
        if budget.timeout is not None and sys.platform != "win32":
            previous = signal.signal(signal.SIGALRM, lambda *_: budget.poll())
            stack.callback(signal.signal, signal.SIGALRM, previous)
            # The caller may have an alarm of its own, which is set again afterwards.
            alarm = signal.getitimer(signal.ITIMER_REAL)
            stack.callback(signal.setitimer, signal.ITIMER_REAL, *alarm)
            signal.setitimer(signal.ITIMER_REAL, _SECONDS_PER_ALARM, _SECONDS_PER_ALARM)
        yield


def check_output(output: str | None, file: str | None = None) -> None:
    """Before the work is done, refuse an output that cannot be written or is the input `file`."""
    if output is None or output == "-":
        return
    check_writable(output)
    try:
        same = file is not None and os.path.samestat(
            os.stat(0 if file == "-" else file), os.stat(output)
        )
    except OSError:
        return
    if same and os.path.isfile(output):
        raise UsageError(f"the output {output} is the input; name another file")


def write_cnf(cnf: Cnf, output: str | None) -> None:
    """Write to the file `output`, or else to stdout."""
    from trisat._formats.dimacs_writer import write_dimacs

    write_dimacs(cnf, sys.stdout if output is None or output == "-" else output)


def check_declared(variables: list[int] | None, cnf: Cnf, option: str, strict: bool) -> None:
    """A variable that the file does not have is more likely a slip than meant."""
    if (last := max(variables or [0])) > cnf.variable_count:
        message = f"{option} names variable {last}, but the file has only {cnf.variable_count}"
        if strict:
            raise InputError(message)
        warnings.warn(f"{message}; it is taken as a free variable", InputWarning, stacklevel=2)
