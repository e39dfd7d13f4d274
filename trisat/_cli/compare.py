"""`trisat compare`."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import click

from trisat._cli import options
from trisat._cli.printing import say_json
from trisat._cli.workers import executor_at
from trisat._drivers.registry import DRIVERS, STRUCTURES
from trisat.compare import _peers
from trisat.compare._records import document
from trisat.compare._replay import STEPS
from trisat.compare._report.conclusions import alarms, conclusions
from trisat.compare._report.markup import to_rich
from trisat.compare._report.tables import tables
from trisat.compare._study import QUESTIONS, TIMEOUT, Study, StudyOptions
from trisat.compare._timing.cells import Cell
from trisat.compare._timing.task import Record
from trisat.compare._verdicts import check_agreement

_Decorator = Callable[[Callable[..., None]], Callable[..., None]]
# Output that is not a terminal is never folded.
_FILE_COLUMNS = 1000


def _variants(
    context: click.Context, option: click.Parameter, values: tuple[str, ...]
) -> list[dict[str, bool]]:
    return [
        {
            word.removeprefix("no-"): not word.startswith("no-")
            for word in value.replace(",", " ").split()
            if word != "default"
        }
        for value in values
    ]


def _orders(context: click.Context, option: click.Parameter, values: tuple[str, ...]) -> list[Any]:
    return [options.one_order(context, option, value) for value in values]


def _repeatable(*names: str, help: str, metavar: str = "NAME", **more: Any) -> _Decorator:
    return click.option(*names, multiple=True, metavar=metavar, help=f"{help} Repeatable.", **more)


def _count(name: str, default: int, help: str) -> _Decorator:
    kind = click.IntRange(min=1)
    return click.option(name, type=kind, default=default, show_default=True, metavar="N", help=help)


@click.command("compare")
@click.argument("places", nargs=-1, metavar="[FILES or FOLDERS]...")
@_repeatable("-a", "--algorithm", "algorithms", help=f"One of {', '.join(DRIVERS)}.")
@_repeatable("-s", "--structure", "structures", help=f"One of {', '.join(STRUCTURES)}.")
@_repeatable("--heuristic", "heuristics", help="As for solve.")
@_repeatable(
    "--techniques",
    metavar="SWITCHES",
    callback=_variants,
    help="One variant, such as `default`, `pure` or `no-vivify,no-walk`.",
)
@_repeatable("--order", "orders", metavar="ORDER", callback=_orders, help="As for solve.")
@_repeatable(
    "--plugin",
    "plugins",
    metavar="FILE.py:NAME",
    help="Add your own structure, propagator or heuristic. MODULE:NAME works too.",
)
@click.option("--peers", is_flag=True, help="Add PySAT's solvers, pycosat and SymPy, if installed.")
@_repeatable("--peer", "named_peers", help="Add this solver of PySAT, pycosat, sympy or cdclkit.")
@click.option(
    "--question",
    type=click.Choice(QUESTIONS),
    default="first",
    show_default=True,
    help="Find the first model, or list all.",
)
@click.option("--replay", is_flag=True, help="Put every structure through one recorded search.")
@_count("--replay-steps", STEPS, "Record at most this many steps.")
@click.option(
    "--timeout",
    type=float,
    default=TIMEOUT,
    show_default=True,
    metavar="SECONDS",
    help="The limit of each cell.",
)
@options.memory
@_count("--processes", 3, "Worker processes for each cell.")
@_count("--values", 3, "Timings in each process.")
@_count("--jobs", 1, "Cells to run at once. They then share the machine.")
@options.scheduler
@options.seed
@click.option(
    "-o", "--output", metavar="DIR", help="Write CSV, pyperf JSON, tables and plots here."
)
@options.json
@options.strict
@options.max_size
def command(
    places: tuple[str, ...],
    peers: bool,
    named_peers: tuple[str, ...],
    scheduler: str | None,
    as_json: bool,
    strict: bool,
    max_bytes: int,
    **keywords: Any,
) -> None:
    """Time algorithms × structures × heuristics × orders on DIMACS files, or on a generated suite.

    Every answer is cross-checked, and a wrong one makes the exit code 1.
    """
    usual = _peers.usual(keywords["question"] == "all") if peers else []
    context = click.get_current_context()
    executor = context.with_resource(executor_at(scheduler, keywords["jobs"]))
    chosen = StudyOptions(executor=executor, peers=[*usual, *named_peers] or peers, **keywords)
    study = Study(places or None, chosen, strict, max_bytes)
    try:
        with _progress_bar(study) as advance:
            study.run(advance)
    finally:
        records = study.records()
        if as_json:
            say_json(document(records, study.setting))
        else:
            _print_report(records)
    check_agreement(records)


@contextmanager
def _progress_bar(study: Study) -> Iterator[Callable[[Cell], None]]:
    from rich import progress
    from rich.console import Console

    columns = (
        progress.BarColumn(bar_width=20),
        progress.MofNCompleteColumn(),
        progress.TimeElapsedColumn(),
        progress.TextColumn("{task.description}", markup=False),
    )
    with progress.Progress(
        *columns,
        console=Console(stderr=True),
        transient=True,
        refresh_per_second=2,
        disable=sys.stderr is None or not sys.stderr.isatty(),
    ) as bar:
        total = len(study.cells) * study.options.processes
        task = bar.add_task("processes", total=total)

        def advance(cell: Cell) -> None:
            # A cell that has failed takes no more turns.
            turns = 1 if cell.runs_left() else 1 + cell.method.processes - len(cell.runs)
            last = f"{cell.labels['contender']} on {cell.labels['problem']}"
            bar.update(task, advance=turns, description=last)

        yield advance


def _print_report(records: list[Record]) -> None:
    from rich.console import Console
    from rich.text import Text

    console = Console(width=None if sys.stdout.isatty() else _FILE_COLUMNS)
    with console.capture() as captured:
        for table in tables(records):
            console.print(to_rich(table, console))
        console.print(Text("What won", style="bold"))
        for alarm in alarms(records):
            console.print(Text(alarm, style="bold red"))
        for sentence in conclusions(records):
            console.print(Text(sentence))
    text = "\n".join(line.rstrip() for line in captured.get().splitlines())
    if not console.encoding.startswith("utf"):
        text = text.translate(str.maketrans({"≈": "~", "≥": ">=", "×": "x", "±": "+-", "µ": "u"}))
    sys.stdout.write(f"{text}\n")
