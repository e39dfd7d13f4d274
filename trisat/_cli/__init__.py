"""The command line. Each command is the click command `command` of the module of its name."""

from __future__ import annotations

import sys
from collections.abc import Sequence
from importlib import import_module
from typing import NoReturn

import click

import trisat
from trisat._cli.endings import exit_code
from trisat._core.build import is_compiled

# The summaries are here so that a run, or --help, imports no command but its own.
_COMMANDS = {
    "solve": "Decide whether a DIMACS file is satisfiable.",
    "models": "List the models of a DIMACS file.",
    "count": "Count the models of a DIMACS file exactly, with its weights.",
    "sample": "Draw random models of a DIMACS file.",
    "compile": "Turn a DIMACS file into a decision-DNNF circuit.",
    "mus": "Find a minimal set of clauses that has no model.",
    "backbone": "List the literals that hold in every model.",
    "primes": "List prime implicates or prime implicants.",
    "simplify": "Write a smaller formula that is just as satisfiable.",
    "prove": "Prove a formula, or give a counterexample.",
    "cnf": "Turn a formula into DIMACS clauses.",
    "generate": "Write a benchmark problem.",
    "draw": "Draw the trie of a DIMACS file.",
    "compare": "Measure algorithms and data structures side by side.",
}


class _LazyGroup(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _COMMANDS:
            if ctx.resilient_parsing:
                return None
            ctx.fail(f"there is no command {cmd_name!r}; there are {', '.join(_COMMANDS)}")
        command: click.Command = import_module(f"trisat._cli.{cmd_name}").command
        return command

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        with formatter.section("Commands"):
            formatter.write_dl(list(_COMMANDS.items()))


@click.group(cls=_LazyGroup, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(
    trisat.__version__,
    message=f"trisat %(version)s ({'compiled' if is_compiled() else 'interpreted'})",
)
def group() -> None:
    """Solve, count and study clause sets, on tries and on their rivals."""


def main(arguments: Sequence[str] | None = None) -> NoReturn:
    """Run one command, and exit."""

    def run() -> None:
        words = list(sys.argv[1:] if arguments is None else arguments)
        with group.make_context("trisat", words) as context:
            group.invoke(context)

    sys.exit(exit_code(run))
