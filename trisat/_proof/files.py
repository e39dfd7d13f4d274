"""The file that a proof goes to."""

import io
import os
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import Any

from trisat._core.errors import UsageError
from trisat._core.numbering import Numbering
from trisat._formats.output import writing
from trisat._proof.drat import Drat


@contextmanager
def open_proof(target: Any, binary: bool, names: Numbering) -> Iterator[Drat]:
    """A proof to an open file of either mode, or to a path, which only a finished one replaces."""
    with ExitStack() as files:
        if isinstance(target, str | os.PathLike):
            target = files.enter_context(writing(target))
        elif not hasattr(target, "write"):
            raise UsageError(f"proof must be a path or an open file, not {target!r}")
        is_text = isinstance(target, io.TextIOBase) or hasattr(target, "encoding")
        if is_text and binary:
            raise UsageError("a binary proof needs a path, or a file opened in binary mode")
        write = (lambda data: target.write(data.decode())) if is_text else target.write
        proof = Drat(write, binary, names)
        try:
            yield proof
        finally:
            proof.flush()
        if hasattr(target, "flush"):
            target.flush()
