"""Output files that appear whole or not at all."""

from __future__ import annotations

import errno
import io
import os
import stat
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from importlib import import_module
from typing import IO, Any, BinaryIO

from trisat._core.errors import InputError, InputTypeError, UsageError
from trisat._core.literals import describe

Target = str | os.PathLike[str] | IO[str] | IO[bytes]
COMPRESSORS = {".gz": "gzip", ".bz2": "bz2", ".xz": "lzma"}


class UnwritableError(InputError, UsageError):
    """An output path cannot be written: a bad option in Python, and bad input to a command."""


def check_writable(path: str) -> None:
    """Raise now if `replacing(path)` would fail after the work. It leaves nothing behind."""
    cause = None
    try:
        if not path or not os.path.isdir(os.path.dirname(path) or os.curdir):
            cause = "there is no such folder"
        elif os.path.isdir(path):
            cause = "it is a folder"
        elif is_stream(path):
            # Opening a pipe would wait for its reader, and closing it would end that reader.
            cause = None if os.access(path, os.W_OK) else os.strerror(errno.EACCES)
        else:
            with _draft(path):
                pass
    except OSError as error:
        cause = error.strerror
    if cause is not None:
        raise UnwritableError(f"cannot write {path!r}: {cause}")


def takes_text(file: object) -> bool:
    return isinstance(file, io.TextIOBase) or hasattr(file, "encoding")


def write_text(pieces: Iterable[str], target: Target) -> None:
    with ExitStack() as stack:
        file: Any = target
        if isinstance(target, str | os.PathLike):
            file = stack.enter_context(writing(target))
        elif not hasattr(target, "write"):
            raise InputTypeError(f"expected a path or an open file, not {describe(target)}")
        is_text = takes_text(file)
        encoding = getattr(file, "encoding", None) or "utf-8"
        for piece in pieces:
            data = piece.encode(encoding, "backslashreplace")
            file.write(data.decode(encoding) if is_text else data)


@contextmanager
def writing(path: str | os.PathLike[str]) -> Iterator[BinaryIO]:
    """As `replacing`, and compressed if the name ends in .gz, .bz2 or .xz."""
    compressor = COMPRESSORS.get(os.path.splitext(path)[1].lower())
    with replacing(path) as file:
        if compressor is None:
            yield file
            return
        module = import_module(compressor)
        # With no name and no date in its header, equal contents give equal gzip files.
        gzip = compressor == "gzip"
        with module.GzipFile("", "wb", 6, file, 0) if gzip else module.open(file, "wb") as packed:
            yield packed


@contextmanager
def replacing(path: str | os.PathLike[str]) -> Iterator[BinaryIO]:
    """A file that takes the place of `path` when the block ends without an error.

    A device, a pipe or /dev/stdout cannot be replaced, and is written directly.
    """
    if is_stream(path):
        with open(path, "ab") as file:
            yield file
        return
    target = os.path.realpath(path)
    with _draft(path) as draft:
        yield draft
        draft.close()
        os.replace(draft.name, target)


def is_stream(path: str | os.PathLike[str]) -> bool:
    is_descriptor = os.fspath(path).startswith(("/dev/std", "/dev/fd/"))
    return os.path.exists(path) and (is_descriptor or not os.path.isfile(path))


@contextmanager
def _draft(path: str | os.PathLike[str]) -> Iterator[BinaryIO]:
    """A new file beside `path`, with its permissions, which goes unless the block renames it."""
    mode = None
    with suppress(FileNotFoundError):
        mode = stat.S_IMODE(os.stat(path).st_mode)
        open(path, "ab").close()  # Renaming alone would overwrite a read-only file.
    folder = os.path.dirname(os.path.realpath(path))
    draft = os.path.join(folder, f".trisat-{os.urandom(6).hex()}.part")
    try:
        with open(draft, "xb") as file:
            if mode is not None:
                os.chmod(draft, mode)
            yield file
    except OSError as error:
        if error.filename == draft:
            error.filename = os.fspath(path)
        raise
    finally:
        with suppress(OSError):
            os.unlink(draft)
