"""The problems of a comparison, each read once and in the same way for every contender."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path

import attrs

from trisat._core.arrays import int_vector
from trisat._core.clause_set import packed_from
from trisat._core.cnf import Cnf, to_packed
from trisat._core.errors import InputError, UsageError
from trisat._core.neighbours import from_neighbour
from trisat._core.numbering import numbered
from trisat._drivers.problem import Input
from trisat._formats.dimacs import read_dimacs
from trisat._formats.text import MAX_BYTES
from trisat.compare._report.markup import printable
from trisat.compare._timing.task import Record

Place = str | os.PathLike[str]
Problems = Place | Iterable[Place] | Mapping[str, Place | Input]

_DIMACS_NAME = re.compile(r"(?i)\.(cnf|dimacs)(\.(gz|bz2|xz|lzma))?\Z")


@attrs.frozen
class Instance:
    """Clauses over variables that all occur, numbered from 1 in their original order.

    So each solver has the same variables to assign, whatever it makes of gaps in the numbers.
    """

    name: str
    cnf: Cnf = attrs.field(eq=False)
    # The user's numbers for the variables, if those are others.
    originals: tuple[int, ...] = attrs.field(default=(), eq=False)

    def as_given(self) -> Instance:
        """In the user's numbers. Of its `cnf`, only the clauses then count."""
        if not self.originals:
            return self
        numbering = numbered(int_vector(list(self.originals)))
        return Instance(self.name, Cnf(numbering.outer_clauses(to_packed(self.cnf))))

    def labels(self) -> Record:
        return {
            "problem": self.name,
            "family": self.name.rpartition("/")[0],
            "variables": self.cnf.variable_count,
            "clauses": len(self.cnf.clauses),
        }


def new_instance(name: str, clauses: Input) -> Instance:
    packed = packed_from(from_neighbour(clauses))
    numbering = numbered(packed.variables().sorted_keys())
    originals = () if numbering.is_identity() else tuple(numbering.names())
    return Instance(name, Cnf(numbering.inner_clauses(packed)), originals)


def instances(
    problems: Problems, strict: bool = False, max_bytes: int = MAX_BYTES
) -> list[Instance]:
    """A faulty file raises here, before anything is measured. The names come out distinct."""
    named: Iterable[tuple[str, Place | Input]]
    if isinstance(problems, Mapping):
        named = problems.items()
    else:
        named = _files([problems] if isinstance(problems, str | os.PathLike) else problems)
    found: dict[str, Instance] = {}
    for given, source in named:
        name = wanted = printable(str(given)).strip() or "unnamed"
        copies = 1
        while name in found:
            copies += 1
            name = f"{wanted} ({copies})"
        if isinstance(source, str | os.PathLike):
            source = read_dimacs(source, strict=strict, max_bytes=max_bytes)
        found[name] = new_instance(name, source)
    if not found:
        raise UsageError("there are no problems to compare on")
    return list(found.values())


def _files(places: Iterable[Place]) -> Iterator[tuple[str, Place]]:
    """Each file once, named from the last folder that all of them have in common."""
    paths: dict[str, str] = {}
    for place in places:
        if not isinstance(place, str | os.PathLike):
            raise UsageError(
                "problems must be paths of files or folders, or a dict from names to clauses"
            )
        for path in _dimacs_files(place) if os.path.isdir(place) else [os.fspath(place)]:
            paths.setdefault(os.path.abspath(path), path)
    if paths:
        top = os.path.commonpath([os.path.dirname(full) for full in paths])
        for full, path in paths.items():
            yield "stdin" if path == "-" else Path(full).relative_to(top).as_posix(), path


def _dimacs_files(folder: Place) -> list[str]:
    def refuse(error: OSError) -> None:
        raise error

    paths = [
        os.path.join(parent, name)
        for parent, _, names in os.walk(folder, onerror=refuse)
        for name in names
        if _DIMACS_NAME.search(name) and not name.startswith(".")
    ]
    if not paths:
        raise InputError(f"{os.fspath(folder)}: there is no .cnf or .dimacs file in this folder")
    return sorted(paths, key=_natural_order)


def _natural_order(path: str) -> list[str]:
    return [part.zfill(30) if part.isdigit() else part for part in re.split(r"([0-9]+)", path)]
