"""Users' text files, however they are compressed, encoded and broken into lines."""

from __future__ import annotations

import codecs
import io
import os
import stat
import sys
import zlib
from collections.abc import Iterable, Iterator
from contextlib import ExitStack
from importlib import import_module
from typing import IO, Any

from trisat._core.budget import MEGABYTE, current_budget
from trisat._core.errors import InputError, InputTypeError, SizeLimitError, UsageError
from trisat._core.literals import describe

# A path, "-" for standard input, or an open file, text or binary.
Source = str | os.PathLike[str] | IO[str] | IO[bytes]

MAX_BYTES = 4096 * MEGABYTE
# What word processors and web pages make of a minus sign, and the marks that cannot be seen.
PLAIN_SIGNS = str.maketrans(
    dict.fromkeys("\u2010\u2011\u2012\u2013\u2014\u2212\ufe63\uff0d", "-")
    | dict.fromkeys("\u200b\u200e\u200f\u2060\ufeff", "")
    | {chr(0xFF10 + digit): str(digit) for digit in range(10)}
)
_CHUNK_BYTES = 1 << 18
_HEAD_BYTES = 512
_COMPRESSORS = {b"\x1f\x8b": "gzip", b"BZh": "bz2", b"\xfd7zXZ\0": "lzma", b"]\0\0": "lzma"}
_ARCHIVES = {b"PK\3\4": "zip", b"(\xb5/\xfd": "Zstandard", b"7z\xbc\xaf": "7z"}
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}
_END_OF_FILE_MARK = b"\x1a"


def to_text(data: bytes) -> str:
    """Text from `text_chunks`. What is not UTF-8 is taken for Western European."""
    try:
        return data.decode()
    except UnicodeDecodeError:
        return data.decode("cp1252", "replace")


def source_name(source: object) -> str:
    """What messages call a file."""
    if isinstance(source, str | os.PathLike):
        return "<stdin>" if source == "-" else os.fsdecode(source)
    name = getattr(source, "name", None)
    return name if isinstance(name, str) and name else "<input>"


def text_chunks(source: Source, max_bytes: int = MAX_BYTES) -> Iterator[bytes]:
    """A file piece by piece, unpacked, in UTF-8 or its own 8-bit code, with "\\n" between lines.

    Its content tells how it is stored, never its name. A file that was given open stays open.
    """
    if type(max_bytes) is not int or max_bytes < 0:
        raise UsageError(f"max_bytes must be an int, zero or more, not {describe(max_bytes)}")
    name = source_name(source)
    with ExitStack() as stack:
        file = _opened(source, stack)
        chunks = _limited(_unpacked(file, name, max_bytes), name, max_bytes)
        held = b""
        for chunk in _narrowed(chunks, name):
            if b"\0" in chunk:
                raise InputError(f"{name} is not a text file: it holds a NUL byte")
            chunk = held + chunk
            # The next chunk may begin with the second half of a CRLF.
            held = b"\r" if chunk.endswith(b"\r") else b""
            if b"\r" in chunk:
                chunk = chunk.removesuffix(held).replace(b"\r\n", b"\n").replace(b"\r", b"\n")
            yield chunk.replace(_END_OF_FILE_MARK, b" ")
        if held:
            yield b"\n"


def _opened(source: Any, stack: ExitStack) -> IO[Any]:
    if isinstance(source, str) and source == "-":
        if sys.stdin is None:
            raise InputError("standard input is closed")
        source = sys.stdin
    if isinstance(source, str | os.PathLike):
        if "\n" in os.fsdecode(source) and not os.path.exists(source):
            raise InputError(f"{describe(source)} is not a path; wrap text in io.StringIO")
        return stack.enter_context(open(source, "rb"))
    if not hasattr(source, "read"):
        raise InputTypeError(f"expected a path or an open file, not {describe(source)}")
    file: IO[Any] = source.buffer if _is_unread_utf8(source) else source
    return file


def _is_unread_utf8(file: object) -> bool:
    """Whether a text file has the encoding that nobody chose, and can be read as bytes instead."""
    if not isinstance(file, io.TextIOWrapper) or codecs.lookup(file.encoding).name != "utf-8":
        return False
    try:
        file.reconfigure(errors=file.errors)  # Refused once the file has read ahead.
    except io.UnsupportedOperation:
        return False
    return True


class _Peeked(io.RawIOBase):
    """The bytes of any open file, with the first of them on view in `head`."""

    def __init__(self, file: IO[Any], name: str) -> None:
        self._file = file
        self._name = name
        self._ended = False
        self.head = b""
        while len(self.head) < _HEAD_BYTES and not self._ended:
            self.head += self._fetch()
        self._unread = io.BytesIO(self.head)

    def read(self, size: int = -1) -> bytes:
        data = self._unread.read(size)
        if not data and not self._ended:
            self._unread = io.BytesIO(self._fetch())
            data = self._unread.read(size)
        return data

    def _fetch(self) -> bytes:
        current_budget().poll()
        try:
            data: str | bytes = getattr(self._file, "read1", self._file.read)(_CHUNK_BYTES)
        except UnicodeError as error:
            raise InputError(f"{self._name}: {error}; open it in binary mode") from None
        self._ended = not data
        return data.encode(errors="replace") if isinstance(data, str) else data


def _unpacked(file: IO[Any], name: str, max_bytes: int) -> Iterator[bytes]:
    stream = _Peeked(file, name)
    compressor = _look_up(_COMPRESSORS, stream.head)
    if compressor is None:
        if _bytes_left(file) > max_bytes:
            raise _too_large(name, max_bytes)
        yield from iter(lambda: stream.read(_CHUNK_BYTES), b"")
        return
    module = import_module(compressor)
    try:
        with module.open(stream) as unpacked:
            yield from iter(lambda: unpacked.read(_CHUNK_BYTES), b"")
    except (EOFError, OSError, zlib.error, getattr(module, "LZMAError", EOFError)) as error:
        cause = "it is cut short" if isinstance(error, EOFError) else error
        raise InputError(f"{name} is a broken {compressor} archive: {cause}") from None


def _bytes_left(file: IO[Any]) -> int:
    """What is left to read of a regular file, or 0 if that is unknown."""
    if not isinstance(getattr(file, "raw", file), io.FileIO):
        return 0
    status = os.fstat(file.fileno())
    return status.st_size - file.tell() if stat.S_ISREG(status.st_mode) else 0


def _limited(chunks: Iterable[bytes], name: str, max_bytes: int) -> Iterator[bytes]:
    size = 0
    for chunk in chunks:
        size += len(chunk)
        if size > max_bytes:
            raise _too_large(name, max_bytes)
        current_budget().poll()
        yield chunk


def _too_large(name: str, max_bytes: int) -> SizeLimitError:
    return SizeLimitError(
        f"{name} holds more than the size limit of {max_bytes / MEGABYTE:g} MB; "
        "to read it, raise --max-size (in Python, max_bytes)"
    )


def _narrowed(chunks: Iterator[bytes], name: str) -> Iterator[bytes]:
    """The chunks, with UTF-16 and UTF-32 turned into UTF-8."""
    head = next(chunks, b"")
    if archive := "tar" if head[257:263] == b"ustar\0" else _look_up(_ARCHIVES, head):
        raise InputError(f"{name} is a {archive} archive: unpack it, or use gzip, bzip2 or xz")
    encoding = _look_up(_MARKS, head) or _unmarked_encoding(head)
    if encoding is None:
        yield head
        yield from chunks
        return
    decoder = codecs.getincrementaldecoder(encoding)()
    try:
        yield decoder.decode(head).encode()
        for chunk in chunks:
            yield decoder.decode(chunk).encode()
        decoder.decode(b"", final=True)
    except UnicodeDecodeError as error:
        raise InputError(f"{name} is not valid {encoding.upper()}: {error.reason}") from None


def _unmarked_encoding(head: bytes) -> str | None:
    """A wide encoding shows in the NUL bytes of its first characters, which are ASCII."""
    zeros = "".join("x" if byte else "0" for byte in head[:4])
    wide = {"x000": "utf-32-le", "000x": "utf-32-be", "x0x0": "utf-16-le", "0x0x": "utf-16-be"}
    return wide.get(zeros)


def _look_up(signatures: dict[bytes, str], head: bytes) -> str | None:
    return next((kind for start, kind in signatures.items() if head.startswith(start)), None)
