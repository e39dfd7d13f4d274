"""The DIMACS writer."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import filterfalse

from trisat._core.clause_set import ClauseSet
from trisat._core.cnf import Cnf, to_packed
from trisat._core.constraint import Linear, Parity
from trisat._core.neighbours import from_neighbour
from trisat._formats.dialects import dialect_lines
from trisat._formats.directives import is_factor, is_w_line, is_weight, projected_words
from trisat._formats.output import Target, write_text
from trisat._formats.scanner import clause_lines

_CLAUSES_PER_PIECE = 4096
_BLANK_CONTROLS = {code: " " for code in [*range(32), 127] if chr(code) != "\t"}


def write_dimacs(
    formula: Cnf | ClauseSet | Iterable[Iterable[int]],
    target: Target,
) -> None:
    """Write clauses, a `ClauseSet` or a `Cnf` as DIMACS, to a path or an open file.

    A `Cnf` keeps its variable count, comments and projection. Its constraints become XOR lines, or
    those of `p knf` or `p cnf+`. A path that ends in .gz, .bz2 or .xz is compressed. An existing
    file is replaced only by a complete one. O(literals).

    >>> import sys
    >>> write_dimacs(Cnf([[1, -2], [3]], comments=["lamps"], projection=[1]), sys.stdout)
    c lamps
    p cnf 3 2
    c p show 1 0
    1 -2 0
    3 0
    """
    if not isinstance(formula := from_neighbour(formula), Cnf):
        formula = Cnf(formula.to_cnf() if isinstance(formula, ClauseSet) else formula)
    write_text(_pieces(formula), target)


def _pieces(cnf: Cnf) -> Iterator[str]:
    comments = [str(comment) for comment in cnf.comments]
    for comment in filterfalse(is_w_line, comments):
        yield from _comment_lines(comment)
    clauses = to_packed(cnf.clauses)
    sets = [each for each in cnf.constraints if isinstance(each, ClauseSet)]
    if sets:
        clauses = clauses.copy()
        for clause_set in sets:
            clauses.extend(to_packed(clause_set.to_cnf()))
    name, lines = dialect_lines([c for c in cnf.constraints if isinstance(c, Linear | Parity)])
    yield f"p {name} {cnf.variable_count} {clauses.count() + len(lines)}\n"
    if cnf.projection is not None:
        yield " ".join(["c p show", *map(str, cnf.projection), "0\n"])
    # With a c before it, a weight would be read as a plain comment.
    for weight in filter(is_w_line, comments):
        yield " ".join(weight.translate(_BLANK_CONTROLS).split()) + "\n"
    for first in range(0, clauses.count(), _CLAUSES_PER_PIECE):
        yield clause_lines(clauses, first, min(first + _CLAUSES_PER_PIECE, clauses.count()))
    yield from lines


def _comment_lines(text: str) -> Iterator[str]:
    """`text` as `c` lines that change the count as `text` does, and change nothing else."""
    is_directive = is_weight(text) or is_factor(text)
    for line in [" ".join(text.split())] if is_directive else text.splitlines() or [""]:
        line = line.translate(_BLANK_CONTROLS)
        has_meaning = projected_words(line) is not None or is_weight(line) or is_factor(line)
        start = "c c" if has_meaning and not is_directive else "c"
        yield f"{start} {line}".rstrip() + "\n"
