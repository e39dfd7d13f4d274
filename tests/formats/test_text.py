import bz2
import codecs
import gzip
import io
import lzma
import sys
import tarfile
import zipfile

import pytest

from trisat import InputError, SizeLimitError, TimeLimitError, UsageError, limits
from trisat._formats.text import MAX_BYTES, text_chunks, to_text

TEXT = "c Stützle\n1 2 0\n" * 100
PACKERS = [
    bytes,
    gzip.compress,
    bz2.compress,
    lzma.compress,
    lambda data: lzma.compress(data, lzma.FORMAT_ALONE),
]
ENCODINGS = ["utf-8", "utf-8-sig", "cp1252", "utf-16", "utf-16-le", "utf-16-be", "utf-32"]


def read_text(source, max_bytes=MAX_BYTES):
    return to_text(b"".join(text_chunks(source, max_bytes)).replace(codecs.BOM_UTF8, b""))


class Trickle:
    """A pipe that gives one byte at a time."""

    def __init__(self, data):
        self.file = io.BytesIO(data)

    def read(self, size):
        return self.file.read(1)


@pytest.mark.parametrize("pack", PACKERS)
@pytest.mark.parametrize("encoding", ENCODINGS)
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_every_way_of_storing_gives_the_same_text(pack, encoding, newline):
    data = pack(TEXT.replace("\n", newline).encode(encoding))
    assert read_text(io.BytesIO(data)) == TEXT
    assert read_text(Trickle(data)) == TEXT


def test_every_kind_of_source(tmp_path, monkeypatch):
    path = tmp_path / "text"
    path.write_bytes(gzip.compress(TEXT.encode("cp1252")))
    assert read_text(path) == read_text(str(path)) == read_text(io.StringIO(TEXT)) == TEXT
    with open(path, "rb") as binary, open(path, encoding="utf-8") as text:
        monkeypatch.setattr(sys, "stdin", text)
        assert read_text(binary) == read_text("-") == TEXT
        assert not binary.closed
        assert not text.closed


def test_an_open_file_keeps_its_place_and_its_chosen_encoding(tmp_path):
    path = tmp_path / "text"
    path.write_text("first\nвторой\n", "utf-8")
    with open(path, encoding="utf-8") as file:
        file.readline()
        assert read_text(file) == "второй\n"
    path.write_text("второй\n", "cp1251")
    with open(path, encoding="cp1251") as file:
        assert read_text(file) == "второй\n"
    with open(path, encoding="ascii") as file, pytest.raises(InputError, match="binary mode"):
        read_text(file)


@pytest.mark.parametrize("pack", PACKERS[1:4])
def test_broken_archives(pack):
    data = pack(TEXT.encode())
    with pytest.raises(InputError, match="cut short"):
        read_text(io.BytesIO(data[:-5]))
    with pytest.raises(InputError, match="broken"):
        read_text(io.BytesIO(data[:20] + bytes(10) + data[30:]))


def test_other_containers_are_named():
    zipped, tarred = io.BytesIO(), io.BytesIO()
    with zipfile.ZipFile(zipped, "w") as archive:
        archive.writestr("a.cnf", TEXT)
    with tarfile.open(fileobj=tarred, mode="w:gz") as archive:
        archive.addfile(tarfile.TarInfo("a.cnf"))
    for data, cause in [
        (zipped.getvalue(), "zip archive"),
        (tarred.getvalue(), "tar archive"),
        (b"\x7fELF\2\1\1\0", "not a text file: it holds a NUL byte"),
        (codecs.BOM_UTF16_LE + b"1\0 ", "not valid UTF-16"),
    ]:
        with pytest.raises(InputError, match=cause):
            read_text(io.BytesIO(data))


@pytest.mark.parametrize("pack", PACKERS[:3])
def test_the_size_limit_is_on_the_unpacked_text(pack, tmp_path):
    path = tmp_path / "text"
    path.write_bytes(pack(b" " * 10**6))
    assert len(read_text(path, 10**6)) == 10**6
    with pytest.raises(SizeLimitError, match="--max-size"):
        read_text(path, 10**6 - 1)


def test_an_endless_stream_stops_at_a_limit():
    class Endless:
        def read(self, size):
            return b" " * 100

    with pytest.raises(SizeLimitError):
        read_text(Endless(), 10**5)
    with limits(timeout=0.05), pytest.raises(TimeLimitError):
        read_text(Endless())


def test_bad_arguments(tmp_path):
    with pytest.raises(InputError, match="path or an open file"):
        read_text([[1, 2]])
    with pytest.raises(InputError, match="StringIO"):
        read_text("p cnf 1 1\n1 0\n")
    with pytest.raises(UsageError, match="max_bytes"):
        read_text(io.StringIO(TEXT), -1)
    with pytest.raises(FileNotFoundError):
        read_text(tmp_path / "missing")
