"""`trisat solve`."""

from __future__ import annotations

import sys
from collections.abc import Iterable
from typing import Any

import click

from trisat._api.solving import solve_with
from trisat._cli import files, options
from trisat._cli.endings import SATISFIABLE, UNSATISFIABLE
from trisat._cli.printing import say, say_answer, say_json
from trisat._cli.run import Run
from trisat._cli.workers import with_workers
from trisat._core.cnf import Cnf
from trisat._core.errors import LimitError, UsageError
from trisat._core.result import Result
from trisat._drivers.options import PROOF_FORMATS, Options, new_options
from trisat._drivers.registry import DRIVERS
from trisat._engine.monitor import Observer
from trisat._formats.dimacs import read_incremental

_TECHNIQUES = dict.fromkeys(name for driver in DRIVERS.values() for name in driver.techniques)


@click.command("solve")
@options.open_search
@click.option(
    "--enable", multiple=True, metavar="TECHNIQUE", help=f"Switch on: {', '.join(_TECHNIQUES)}."
)
@click.option("--disable", multiple=True, metavar="TECHNIQUE", help="Switch off one of those.")
@click.option(
    "--assume",
    multiple=True,
    callback=options.literals,
    metavar="LITERALS",
    help="Literals that must hold, as in 1,-2.",
)
@click.option("--proof", type=click.Path(readable=False), help="Write a refutation here.")
@click.option(
    "--proof-format",
    type=click.Choice(PROOF_FORMATS, case_sensitive=False),
    help="By default lrat if the proof's name ends in .lrat, and otherwise drat.",
)
@click.option("--binary-proof", is_flag=True, help="Write the proof in its format's binary form.")
@click.option("--trace", is_flag=True, help="Print each rule as it fires.")
@options.parallel
@options.limits
@options.json
@options.dimacs_input
def command(
    file: str,
    enable: tuple[str, ...],
    disable: tuple[str, ...],
    assume: list[int],
    proof: str | None,
    proof_format: str | None,
    binary_proof: bool,
    trace: bool,
    jobs: int,
    scheduler: str | None,
    checkpoint: str | None,
    timeout: float | None,
    memory: float | None,
    as_json: bool,
    strict: bool,
    max_bytes: int,
    **search: Any,
) -> None:
    """Decide whether a DIMACS FILE is satisfiable. Exit 10 if so, 20 if not, 0 if unknown.

    FILE may be compressed, or - for standard input. A `p inccnf` file gets one answer for each of
    its `a` lines.
    """
    techniques = _switches(enable, disable)
    _check_proof(proof, proof_format, binary_proof, file)
    chosen = new_options(
        **options.search_options(**search), techniques=techniques, audits=True,
        observer=_tracer(as_json) if trace else None,
        proof=proof, proof_format=proof_format, binary_proof=binary_proof,
    )  # fmt: skip
    run = Run(timeout, memory, chosen.algorithm, chosen.structure_name)
    result, queries = None, None
    refused = {"proof": proof, "trace": trace or None}
    with run.limited(), with_workers(chosen, jobs, scheduler, checkpoint, **refused) as chosen:
        with files.reading(file):
            cnf, queries = read_incremental(file, strict=strict, max_bytes=max_bytes)
        if queries and chosen.is_parallel:
            raise UsageError("`a` lines cannot go with --jobs, --scheduler or --checkpoint")
        if not queries:
            result = _solve(run, cnf, chosen, assume)
    if queries:
        from trisat._cli.incremental import answer_queries

        if proof is not None or trace or chosen.algorithm not in ("auto", "cdcl"):
            raise UsageError("`a` lines are answered only by cdcl, with no --proof or --trace")
        if chosen.order is not None:
            raise UsageError("`a` lines cannot go with --order")
        satisfiable = answer_queries(run, cnf, queries, assume, chosen, techniques, as_json)
    else:
        satisfiable = _report(run, result, as_json)
    if isinstance(run.stop, KeyboardInterrupt):
        raise run.stop
    sys.exit({True: SATISFIABLE, False: UNSATISFIABLE, None: 0}[satisfiable])


def _switches(enable: Iterable[str], disable: Iterable[str]) -> dict[str, bool]:
    on, off = ([name for text in texts for name in text.split(",")] for texts in (enable, disable))
    if both := sorted(set(on) & set(off)):
        raise UsageError(f"{both[0]!r} is both enabled and disabled")
    return dict.fromkeys(on, True) | dict.fromkeys(off, False)


def _check_proof(proof: str | None, form: str | None, binary: bool, file: str) -> None:
    if proof == "-":
        raise UsageError("--proof needs a file: stdout is for the answer")
    if proof is not None:
        files.check_output(proof, file)
    elif binary or form is not None:
        raise UsageError(f"--{'binary-proof' if binary else 'proof-format'} needs --proof FILE")


def _tracer(as_json: bool) -> Observer:
    """JSON has stdout to itself, so its trace goes to stderr."""

    def trace(rule: str, literals: list[int]) -> None:
        say(" ".join(["c", rule, *map(str, literals)]), sys.stderr if as_json else None)

    return trace


def _solve(run: Run, cnf: Cnf, chosen: Options, assume: list[int]) -> Result:
    run.monitor = chosen.new_monitor()
    with run.searching():
        result = solve_with(cnf, chosen, run.monitor, assume)
    if result.satisfiable is None:
        raise LimitError(result.reason)
    return result


def _report(run: Run, result: Result | None, as_json: bool) -> bool | None:
    satisfiable, model, core = None, None, None
    if result is not None:
        satisfiable, model, core = result.satisfiable, result.model, result.core
    if as_json:
        say_json(run.fields(satisfiable, model=model, core=core))
    else:
        run.say_cost()
        say_answer(satisfiable, model, core)
    return satisfiable
