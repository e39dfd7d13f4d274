"""How `prove` and `cnf` are given their formula."""

from __future__ import annotations

import os
import sys

import click

from trisat._cli import files, options
from trisat._cli.endings import tell
from trisat._core.errors import InputError
from trisat.logic import Atom, Formula, parse
from trisat.logic._reading import read_formula

# Gives `text`, `file` and `max_bytes`, which `read` takes.
formula_input = options.together(
    click.argument("text", metavar="[FORMULA]", required=False),
    click.option("-f", "--file", metavar="FILE", help="Read the formula from this file."),
    options.max_size,
)


def source(text: str | None, file: str | None) -> str | None:
    """The file that holds the formula, "-" for stdin, or None if it is `text` itself."""
    if text is not None and file is not None:
        raise click.UsageError("give a formula or --file, not both")
    if text is None and file is None and (sys.stdin is None or sys.stdin.isatty()):
        raise click.UsageError("give a formula, or --file, or - to type one")
    return "-" if text in (None, "-") and file is None else file


def read(text: str | None, file: str | None, max_bytes: int) -> Formula:
    if (path := source(text, file)) is not None:
        with files.reading(path):
            return read_formula(path, max_bytes)
    assert text is not None
    is_file = os.path.isfile(text)
    if is_file:
        tell(f"warning: {text!r} is taken as a formula; to read that file, use --file")
    formula = parse(text)
    # `rules.txt` spells an atom, and a verdict on that atom would pass for one on the file.
    if "." in text and formula == Atom(text):
        if is_file:
            raise InputError(f"{text!r} is both a file and an atom; put the atom in brackets")
        tell(f"warning: {text!r} is taken as one atom; to read a file, use --file")
    return formula
