"""How a command ends. It raises a typed error or calls `sys.exit`; the rest is done here."""

from __future__ import annotations

import io
import os
import signal
import sys
import warnings
from collections.abc import Callable

import click

from trisat._cli import progress
from trisat._core.errors import (
    InputError,
    InputWarning,
    LimitError,
    SizeLimitError,
    TrisatError,
    UsageError,
)

BAD_INPUT = 1
BAD_USAGE = 2
CUT_SHORT = 3
SATISFIABLE = 10
UNSATISFIABLE = 20
# As a shell reports a death by SIGINT, SIGPIPE and SIGTERM.
INTERRUPTED = 130
CLOSED_PIPE = 141
TERMINATED = 143


class Terminated(KeyboardInterrupt):
    """SIGTERM came. It unwinds as Ctrl-C does, so that the same clean-up runs."""


def exit_code(run: Callable[[], None]) -> int:
    """Call `run`, and turn whatever stops it into one message and an exit code."""
    if sys.stdout is None:
        return _fail("standard output is closed", BAD_INPUT)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    previous = signal.signal(signal.SIGTERM, _terminate)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("always", InputWarning)
            warnings.showwarning = lambda message, *_: tell(f"warning: {message}")
            try:
                return _outcome(run)
            finally:
                sys.stdout.flush()
    except KeyboardInterrupt as error:
        tell(reason(error))
        return TERMINATED if isinstance(error, Terminated) else INTERRUPTED
    except OSError as error:
        _abandon_output()
        if isinstance(error, BrokenPipeError):
            return CLOSED_PIPE
        place = "" if error.filename is None else f"{error.filename}: "
        return _fail(f"{place}{error.strerror or error}", BAD_INPUT)
    finally:
        signal.signal(signal.SIGTERM, previous)


def _outcome(run: Callable[[], None]) -> int:
    try:
        run()
    except click.exceptions.Exit as stop:
        return stop.exit_code
    except click.exceptions.NoArgsIsHelpError as error:
        error.show()
        return BAD_USAGE
    except click.ClickException as error:
        context = getattr(error, "ctx", None)
        hint = "" if context is None else f" (see `{context.command_path} --help`)"
        return _fail(error.format_message().rstrip(".") + hint, error.exit_code)
    except (InputError, SizeLimitError) as error:
        return _fail(error, BAD_INPUT)
    except UsageError as error:
        return _fail(error, BAD_USAGE)
    except (LimitError, MemoryError) as error:
        tell(f"stopped: {reason(error)}")
        return CUT_SHORT
    except TrisatError as error:
        return _fail(error, BAD_INPUT)
    return 0


def reason(stop: BaseException) -> str:
    """Why a limit or a signal stopped the work."""
    if isinstance(stop, KeyboardInterrupt):
        return "terminated" if isinstance(stop, Terminated) else "interrupted"
    return str(stop) or "out of memory"


def tell(message: str) -> None:
    """Say one line on stderr."""
    progress.erase()
    click.echo(f"trisat: {message}", err=True)


def _fail(cause: object, code: int) -> int:
    tell(f"error: {cause}")
    return code


def _terminate(number: int, frame: object) -> None:
    raise Terminated


def _abandon_output() -> None:
    """Keep the interpreter's last flush from failing again, aloud."""
    try:
        sys.stdout.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
