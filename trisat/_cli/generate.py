"""`trisat generate`."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import click

from trisat import families
from trisat._cli import files, options
from trisat._core.cnf import Cnf
from trisat._core.limits import new_budget


@click.group("generate", subcommand_metavar="FAMILY [ARGS]...")
def command() -> None:
    """Write a benchmark problem as DIMACS."""


def _family(name: str, summary: str, numbers: str, make: Callable[..., Cnf], *more: Any) -> None:
    """Add the command `name`, which passes its `numbers` and the seed to `make`."""

    @command.command(name, help=summary)
    @options.together(*(click.argument(number, type=int) for number in numbers.split()), *more)
    @click.option("--shuffle", is_flag=True, help="Shuffle variables, signs, clauses and literals.")
    @options.seed
    @options.output
    @options.limits
    def generate(
        shuffle: bool,
        seed: int,
        output: str | None,
        timeout: float | None,
        memory: float | None,
        **arguments: int,
    ) -> None:
        files.check_output(output)
        if make in (families.tseitin, families.random_ksat):
            arguments["seed"] = seed
        with new_budget(timeout, memory):
            cnf = make(**arguments)
            files.write_cnf(families.shuffle(cnf, seed) if shuffle else cnf, output)


_family("quasigroup", "Problem QG<K>, for K from 1 to 7, of order N.", "k n", families.quasigroup)
_family("pigeonhole", "One pigeon more than there are HOLES.", "holes", families.pigeonhole)
_family("tseitin", "Odd parity on a random 4-regular graph.", "vertices", families.tseitin)
_family(
    "random",
    "Uniform random k-SAT.",
    "variables clauses",
    families.random_ksat,
    click.option("-k", type=int, default=3, show_default=True, help="Literals in a clause."),
)
_family("ramsey", "Colour K_N with no red K_R and no blue K_S.", "r s n", families.ramsey)
_family("queens", "N queens, of which none attacks another.", "n", families.queens)
