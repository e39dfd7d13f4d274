"""Formulas from users' files."""

import warnings

from trisat._core.errors import InputError, InputWarning
from trisat._core.literals import describe
from trisat._formats.text import Source, source_name, text_chunks, to_text
from trisat.logic._formula import Formula
from trisat.logic._parser import parse


def read_formula(source: Source, max_bytes: int) -> Formula:
    """The one formula that a file holds. An error names the file."""
    name = source_name(source)
    data = b"".join(text_chunks(source, max_bytes))
    # Line by line, so that one comment in a legacy code page does not garble every `∧`.
    raw_lines = data.split(b"\n")
    lines = [to_text(line) for line in raw_lines]
    guessed = [line for line, raw in zip(lines, raw_lines, strict=True) if line.encode() != raw]
    try:
        formula = parse("\n".join(lines))
    except InputError as error:
        hint = "; the file is not UTF-8, which may be the cause" if guessed else ""
        raise InputError(f"{name}, {error}{hint}") from None
    if guessed:
        _check_guessed_names(formula, name)
    return formula


def _check_guessed_names(formula: Formula, file: str) -> None:
    doubtful = [name for name in formula.atoms() if not name.isascii()]
    # Bytes that mean nothing all decode to one character, and could make two atoms one.
    if any("\ufffd" in name for name in doubtful):
        raise InputError(f"{file} has names in neither UTF-8 nor Windows-1252; save it as UTF-8")
    if doubtful:
        warnings.warn(
            f"{file} is not UTF-8; read as Windows-1252, it has the name {describe(doubtful[0])}",
            InputWarning,
            stacklevel=1,
        )
