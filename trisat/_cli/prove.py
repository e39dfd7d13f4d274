"""`trisat prove`."""

from __future__ import annotations

import sys
from typing import Unpack

import attrs
import click

from trisat._cli import formulas, options, progress
from trisat._cli.endings import CUT_SHORT, SATISFIABLE, reason, tell
from trisat._cli.printing import STATUS, say, say_json
from trisat._core.errors import MemoryLimitError, TimeLimitError
from trisat._core.limits import new_budget
from trisat._core.result import Result, Stats
from trisat.logic._names import spell
from trisat.logic._questions import QuestionOptions, Valuation, search

# By whether the negation is satisfiable.
_VERDICT = {False: "valid", True: "not valid", None: "unknown"}


@click.command("prove")
@options.search
@options.json
@options.limits
@formulas.formula_input
def command(
    text: str | None,
    file: str | None,
    max_bytes: int,
    as_json: bool,
    **chosen: Unpack[QuestionOptions],
) -> None:
    """Prove FORMULA, such as 'p -> q -> p', or give a counterexample.

    With no FORMULA and no --file, it is read from stdin. Exits 0 if it is valid, 10 if it is not,
    and 3 if a limit leaves that unknown.
    """
    budget = new_budget(chosen["timeout"], chosen["memory"])
    try:
        with budget:
            formula = formulas.read(text, file, max_bytes)
            with progress.showing(budget, lambda: "proving"):
                counterexample, result = search(~formula, chosen)
    except (TimeLimitError, MemoryLimitError, MemoryError) as stop:
        counterexample = None
        result = Result(
            satisfiable=None,
            reason=reason(stop),
            algorithm=chosen["algorithm"],
            structure=str(chosen["structure"] or ""),
            stats=Stats(seconds=budget.seconds()),
        )
    (_say_json if as_json else _say_text)(counterexample, result)
    if result.satisfiable is None:
        tell(f"stopped: {result.reason}")
        sys.exit(CUT_SHORT)
    if result.satisfiable:
        sys.exit(SATISFIABLE)


def _say_text(counterexample: Valuation | None, result: Result) -> None:
    say(_VERDICT[result.satisfiable])
    for name, value in (counterexample or {}).items():
        say(f"{spell(name)} = {'true' if value else 'false'}")


def _say_json(counterexample: Valuation | None, result: Result) -> None:
    say_json(
        {
            "valid": None if result.satisfiable is None else not result.satisfiable,
            "counterexample": counterexample,
            "status": STATUS[result.satisfiable],
            "algorithm": result.algorithm,
            "structure": result.structure or None,
            "stats": attrs.asdict(result.stats),
        }
    )
