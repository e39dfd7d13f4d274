"""The file that a proof goes to."""

import os
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from tempfile import SpooledTemporaryFile
from typing import IO, Any

from trisat._core.errors import UsageError
from trisat._formats.output import COMPRESSORS, is_stream, takes_text, writing

Write = Callable[[bytes], object]

_SPOOLED_IN_MEMORY = 1 << 22


def is_lrat(target: Any, proof_format: str | None) -> bool:
    """As `proof_format` says; or else the name of the file, less that of a compression."""
    if proof_format is not None:
        return proof_format == "lrat"
    name = target if isinstance(target, str | os.PathLike) else getattr(target, "name", None)
    if not isinstance(name, str | bytes | os.PathLike):
        return False
    stem, suffix = os.path.splitext(os.fsdecode(name).lower())
    return (stem if suffix in COMPRESSORS else suffix).endswith(".lrat")


@contextmanager
def proof_output(target: Any, binary: bool) -> Iterator[Write]:
    """To an open file of either mode, or to a path, which only a finished proof replaces."""
    with ExitStack() as files:
        if isinstance(target, str | os.PathLike):
            target = files.enter_context(writing(target))
        elif not hasattr(target, "write"):
            raise UsageError(f"proof must be a path or an open file, not {target!r}")
        is_text = takes_text(target)
        if is_text and binary:
            raise UsageError("a binary proof needs a path, or a file opened in binary mode")
        yield (lambda data: target.write(data.decode())) if is_text else target.write
        if hasattr(target, "flush"):
            target.flush()


def spool_for(target: Any) -> IO[bytes]:
    """A nameless file. It lies beside the proof's if it can, since that disk was chosen for it."""
    is_file = isinstance(target, str | os.PathLike) and not is_stream(target)
    folder = os.path.dirname(os.path.realpath(target)) if is_file else None
    return SpooledTemporaryFile(_SPOOLED_IN_MEMORY, dir=folder)
