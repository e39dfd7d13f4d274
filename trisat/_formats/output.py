"""Output files that appear whole or not at all."""

from __future__ import annotations

import os
import stat
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from importlib import import_module
from typing import BinaryIO

_COMPRESSORS = {".gz": "gzip", ".bz2": "bz2", ".xz": "lzma"}


@contextmanager
def writing(path: str | os.PathLike[str]) -> Iterator[BinaryIO]:
    """As `replacing`, and compressed if the name ends in .gz, .bz2 or .xz."""
    compressor = _COMPRESSORS.get(os.path.splitext(path)[1].lower())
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
    exists = os.path.exists(path)
    is_descriptor = os.fspath(path).startswith(("/dev/std", "/dev/fd/"))
    if exists and (is_descriptor or not os.path.isfile(path)):
        with open(path, "ab") as file:
            yield file
        return
    if exists:
        open(path, "ab").close()  # Renaming alone would overwrite a read-only file.
    target = os.path.realpath(path)
    draft = os.path.join(os.path.dirname(target), f".trisat-{os.urandom(6).hex()}.part")
    try:
        with open(draft, "xb") as file:
            if exists:
                os.chmod(draft, stat.S_IMODE(os.stat(target).st_mode))
            yield file
        os.replace(draft, target)
    except OSError as error:
        if error.filename == draft:
            error.filename = os.fspath(path)
        raise
    finally:
        with suppress(OSError):
            os.unlink(draft)
