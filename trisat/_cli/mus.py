"""`trisat mus`."""

from __future__ import annotations

import click

from trisat._cli import files, options
from trisat._cli.run import Run
from trisat._core.cnf import Cnf
from trisat._formats.dimacs import read_groups
from trisat._queries.cores import Groups, minimal_groups, one_group_each
from trisat._queries.deletion import HARD


@click.command("mus")
@options.limits
@options.json
@options.dimacs_input
def command(
    file: str,
    timeout: float | None,
    memory: float | None,
    as_json: bool,
    strict: bool,
    max_bytes: int,
) -> None:
    """Find a minimal unsatisfiable subset of the clauses of a DIMACS FILE.

    The `v` lines give their numbers, from 1. Constraints are numbered after the clauses. For a
    `p gcnf` file they give groups, and group 0 is always there.
    """
    run = Run(timeout, memory, "cdcl", "trie-index")
    found = None
    with run.limited():
        with files.reading(file):
            cnf, labels = read_groups(file, strict=strict, max_bytes=max_bytes)
        with run.searching():
            groups, names = _numbered(cnf, labels)
            found = [names[group] for group in minimal_groups(groups, run.monitor)]
    run.report_list(False, "mus", found, as_json)


def _numbered(cnf: Cnf, labels: list[int] | None) -> tuple[Groups, list[int]]:
    """The groups, and the number that the user knows each by."""
    if labels is None:
        return one_group_each(cnf), list(range(1, len(cnf.clauses) + len(cnf.constraints) + 1))
    names = sorted(set(labels) - {0})
    place = {name: group for group, name in enumerate(names)} | {0: HARD}
    return Groups(cnf, [place[label] for label in labels]), names
