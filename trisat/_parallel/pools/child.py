"""The inside of a worker process: calls come on stdin, and their results go to stdout."""

import os
import pickle
import sys
from contextlib import suppress

import trisat._parallel.worker  # noqa: F401 (Loaded while the parent is still reading its input.)
from trisat._core.budget import Budget


def main() -> None:
    """Work until the parent has gone, however it ended."""
    parent = os.getppid()
    replies = os.fdopen(os.dup(1), "wb")
    # What a user's structure prints must not mix with the results.
    with open(os.devnull, "wb") as nowhere:
        os.dup2(nowhere.fileno() if sys.stderr is None else 2, 1)

    def leave_if_orphaned() -> None:
        if os.getppid() != parent:
            os._exit(0)

    budget = Budget()
    budget.watcher = leave_if_orphaned
    with budget, suppress(EOFError, OSError, pickle.UnpicklingError):
        while True:
            function, argument = pickle.load(sys.stdin.buffer)
            try:
                reply: object = function(argument)
            except Exception as error:
                reply = error
            replies.write(pickle.dumps(reply))
            replies.flush()
    os._exit(0)
