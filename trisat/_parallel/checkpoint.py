"""The file that keeps the progress of a split search. The docs give the format."""

from __future__ import annotations

import hashlib
import json
import os
from collections.abc import Iterable
from typing import Any

import attrs

from trisat._core import pickles
from trisat._core.constraint import Constraint, Linear, Parity
from trisat._core.errors import InputError
from trisat._drivers.problem import Problem
from trisat._engine.path import Path
from trisat._formats.output import UnwritableError, check_writable, replacing
from trisat._parallel.progress import Progress
from trisat._trie.constraints import diagrams_of

FORMAT = "trisat checkpoint"
FORMAT_VERSION = 1


class Checkpoint:
    """The file at `name`, for one `question` about a problem. It holds the user's literals.

    `audited` names the user's structure, if the final answer is to be checked.
    """

    def __init__(
        self, name: str, question: str, problem: Problem, audited: str | None = None
    ) -> None:
        if os.path.exists(name) and not os.path.isfile(name):
            raise UnwritableError(f"the checkpoint {name} must be an ordinary file")
        check_writable(name)
        self._name = name
        # The program may change its folder while it lists models.
        self._place = os.path.abspath(name)
        self._question = question
        self._problem = problem
        self._audited = audited
        self._projected = set(problem.projected)
        self._digest = _digest(question, problem)

    def load(self) -> Progress:
        """What the file holds, or the start if there is none. Any fault raises `InputError`."""
        try:
            with open(self._place, "rb") as file:
                content = json.load(file)
        except FileNotFoundError:
            return Progress()
        except (ValueError, RecursionError):
            raise self._refusal("is damaged, or is no checkpoint: it is not JSON") from None
        if not isinstance(content, dict) or content.get("format") != FORMAT:
            raise self._refusal("is damaged, or is no checkpoint of trisat")
        version = content.get("format_version")
        if type(version) is int and version > FORMAT_VERSION:
            raise self._refusal(f"is in format {version}, from a newer trisat")
        if content.pop("checksum", None) != _checksum(content):
            raise self._refusal("is damaged: its checksum does not match")
        if content.get("question") != self._question:
            raise self._refusal(f"belongs to {content.get('question')!r}, not {self._question!r}")
        surplus = self._surplus_variables(content.get("digest"))
        if "structure" in content and self._audited is None:
            own = content["structure"]
            raise self._refusal(f"holds unchecked work of the structure {own}, so resume with that")
        try:
            progress = self._progress(content)
        except (LookupError, TypeError, ValueError, OverflowError) as error:
            raise self._refusal(f"is damaged: {type(error).__name__}: {error}") from None
        # With fewer variables a cube has other models, so the one under way starts again.
        skip = 0 if surplus and self._question == "models" else progress.skip
        return attrs.evolve(progress, count=progress.count >> surplus, skip=skip)

    def _surplus_variables(self, digest: object) -> int:
        """The free variables that the file counts and we do not: trisat 0.1.0 took PySAT's `nv`."""
        if digest == self._digest:
            return 0
        former = attrs.evolve(self._problem, declared=range(1, self._problem.pysat_nv + 1))
        if self._problem.pysat_nv <= 0 or digest != _digest(self._question, former):
            # Only a trie that is too large to list is known by the order of its variables.
            formula = "formula" if self._problem.diagram is None else "formula, order"
            raise self._refusal(f"belongs to another {formula}, projection or set of assumptions")
        if self._question == "solve":
            return 0
        if (surplus := former.free_count() - self._problem.free_count()) < 0:
            raise self._refusal("belongs to a question about fewer variables")
        return surplus

    def save(self, progress: Progress) -> None:
        outer = self._problem.numbering.outer_literals
        content = {
            "format": FORMAT,
            "format_version": FORMAT_VERSION,
            "question": self._question,
            "digest": self._digest,
            "paths": [{"literals": outer(p.literals), "open": p.branches} for p in progress.paths],
            # Readers of JSON round a long number, or refuse it.
            "count": hex(progress.count),
            "model": None if progress.model is None else outer(progress.model),
            "core": outer(sorted(progress.core, key=abs)),
            "unlisted": [outer(cube) for cube in progress.unlisted],
            "skip": progress.skip,
        }
        if self._audited is not None:
            content["structure"] = self._audited
        text = json.dumps(content | {"checksum": _checksum(content)})
        with replacing(self._place) as file:
            file.write(f"{text}\n".encode())
            file.flush()
            # Or else a power cut could leave the new name on an empty file.
            os.fsync(file.fileno())

    def _progress(self, content: dict[str, Any]) -> Progress:
        progress = Progress(
            paths=tuple(self._path(**path) for path in content["paths"]),
            count=int(content["count"], 16),
            model=None if content["model"] is None else self._model(content["model"]),
            core=frozenset(self._inner(content["core"])),
            unlisted=[self._cube(cube) for cube in content["unlisted"]],
            skip=content["skip"],
        )
        is_negative = progress.count < 0 and not self._problem.weights
        if type(progress.skip) is not int or progress.skip < 0 or is_negative:
            raise ValueError("a count is no whole number")
        return progress

    def _path(self, literals: list[int], open: list[int]) -> Path:
        if open != sorted(set(range(len(literals))).intersection(open)):
            raise ValueError("a branch is off its path")
        return Path(self._cube(literals), [int(place) for place in open])

    def _cube(self, literals: list[int]) -> list[int]:
        cube = self._inner(literals)
        if len(self._projected.intersection(map(abs, cube))) != len(cube):
            raise ValueError("a cube has a variable twice, or one that is not projected")
        return cube

    def _model(self, literals: list[int]) -> list[int]:
        model = self._inner(literals)
        if self._problem.has_helpers:
            model = self._problem.with_helpers(model)
        try:
            self._problem.checked(model)
        except AssertionError:
            raise ValueError("the model is none") from None
        return model

    def _inner(self, literals: Iterable[int]) -> list[int]:
        inner = self._problem.numbering.inner_literals(list(literals))
        if 0 in inner:
            raise ValueError("a variable is not the formula's")
        return inner

    def _refusal(self, fault: str) -> InputError:
        return InputError(f"the checkpoint {self._name} {fault}; it is left untouched")


def _checksum(content: dict[str, Any]) -> str:
    """Of the values and not the text, so that another layout or encoding does no harm."""
    text = json.dumps(content, sort_keys=True, separators=(",", ":"))
    return hashlib.sha256(text.encode()).hexdigest()


def _as_data(constraint: Constraint) -> object:
    if isinstance(constraint, Linear | Parity):
        return attrs.astuple(constraint)
    return diagrams_of(constraint)[0].words.to_list()


def _digest(question: str, problem: Problem) -> str:
    """Of the input as it was given, which no change to normalisation can alter."""
    outer, declared = problem.numbering.outer_literals, problem.declared
    # Ascending, so they are 1 to n just if the last is n.
    is_range = not declared or declared[-1] == len(declared)
    asked: dict[str, object] = {
        "question": question,
        "variables": len(declared) if is_range else list(declared),
        "assumptions": sorted(outer(problem.assumptions)),
        "projection": None if problem.projection is None else sorted(outer(problem.projection)),
        # A trie that is too large to list is known by its definitions, in inner literals.
        "names": problem.numbering.names() if problem.original is None else None,
    }
    if problem.constraints:
        asked["constraints"] = list(map(_as_data, problem.constraints))
    if problem.weights:
        name_of = problem.numbering.outer
        asked["weights"] = sorted((name_of(x), hex(w)) for x, w in problem.weights.items())
    clauses = problem.clauses if problem.original is None else problem.original
    digest = hashlib.sha256(f"{_checksum(asked)} {clauses.count()} ".encode())
    digest.update(pickles.to_bytes(clauses.bounds))
    digest.update(pickles.to_bytes(clauses.literals))
    return digest.hexdigest()
