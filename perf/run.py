"""Run the benchmarks, and print their tables and targets as Markdown. See README.md."""

import argparse
import os
import pkgutil
import signal
import sys
import tempfile
import time
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path

import benchmarks
from harness import corpus
from harness.lab import Lab
from harness.page import Page, targets_table

import trisat
from trisat._core.build import is_compiled, stale_modules
from trisat.compare._records import load
from trisat.compare._report import folder
from trisat.compare._report.markup import to_markdown
from trisat.compare._report.setting import describe_machine, setting_table
from trisat.compare._timing.task import CRASH, WRONG

CHECKOUT = Path(__file__).resolve().parent.parent


def main():
    modules = {
        found.name: import_module(f"benchmarks.{found.name}")
        for found in pkgutil.iter_modules(benchmarks.__path__)
    }
    options = parse_options(modules)
    names = list(dict.fromkeys(options.names)) or [
        name
        for name, module in modules.items()
        if options.quick or options.reprint or not getattr(module, "IS_SEPARATE", False)
    ]
    if not options.reprint:
        check_installation()
        folder.prepare(options.output)
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    pages, faults, setting = [], [], None
    with tempfile.TemporaryDirectory() as scratch:
        lab = Lab(options, Path(scratch))
        for name in names:
            path = options.output / f"{name}.json"
            if lacking := what_is_lacking(modules[name], path, options):
                tell(f"{name}: skipped, for want of {lacking}")
                continue
            if not options.reprint:
                measure(modules[name], lab, path)
            records, setting = load(path)
            page = Page(name, modules[name].__doc__.splitlines()[0], options.output)
            modules[name].report(records, page)
            folder.write(path.with_suffix(".md"), page.markdown(setting))
            print(page.markdown(setting), flush=True)
            pages.append(page)
            faults += [(name, r) for r in records if r["outcome"] in (WRONG, CRASH)]
    if not pages:
        sys.exit("perf: no benchmark could run")
    summary = "\n".join(map(to_markdown, [targets_table(pages), setting_table(setting)]))
    folder.write(options.output / "summary.md", summary)
    print(f"## All benchmarks\n\n{summary}")
    for name, r in faults:
        tell(f"{name}: {r['contender']} on {r['problem']}: {r['outcome']}: {r['detail']}")
    sys.exit(1 if faults else 0)


def parse_options(modules):
    listing = "\n".join(f"  {name:13}{m.__doc__.splitlines()[0]}" for name, m in modules.items())
    parser = argparse.ArgumentParser(
        description=__doc__,
        epilog=f"benchmarks:\n{listing}",
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )

    def option(name, kind, full, quick, text):
        def positive(word):
            if not 0 < kind(word) < 1e9:
                raise ValueError
            return kind(word)

        metavar = "N" if kind is int else "SECONDS"
        parser.add_argument(name, type=positive, metavar=metavar, help=f"{text} (default: {full})")
        defaults[name[2:].replace("-", "_")] = full, quick

    defaults = {}
    parser.add_argument("names", nargs="*", metavar="NAME", help="only these benchmarks")
    parser.add_argument("--quick", action="store_true", help="tiny sizes: a check, not a figure")
    parser.add_argument("--reprint", action="store_true", help="use the saved records")
    parser.add_argument("--output", type=Path, metavar="DIR", help="default: build/perf")
    option("--jobs", int, 1, min(2, os.cpu_count() or 1), "cells to run at once")
    option("--processes", int, 3, 1, "processes for each cell")
    option("--long-processes", int, 1, 1, "processes for a long cell, or one of a large sweep")
    option("--values", int, 3, 1, "timings in each process")
    option("--limit", float, 60, 5, "the limit where a target names a minute, and trisat's")
    option("--peer-limit", float, 15, 0.5, "the limit of a peer that may be cut short")
    options = parser.parse_args()
    for name, (full, quick) in defaults.items():
        if getattr(options, name) is None:
            setattr(options, name, quick if options.quick else full)
    options.output = options.output or CHECKOUT / "build" / (
        "perf-quick" if options.quick else "perf"
    )
    if unknown := [name for name in options.names if name not in modules]:
        parser.error(f"there is no benchmark {unknown[0]!r}; there are {', '.join(modules)}")
    return options


def check_installation():
    """A script's own folder heads the search path, so `trisat` is the installed one."""
    installed = Path(trisat.__file__).parent
    if not is_compiled():
        sys.exit(f"perf: {installed} runs interpreted; install trisat with a C compiler")
    if stale := stale_modules(str(installed), str(CHECKOUT / "trisat")):
        sys.exit(f"perf: {installed} is stale in {', '.join(stale)}; install it again")


def what_is_lacking(module, path, options):
    if options.reprint:
        return None if path.exists() else str(path)
    needs = getattr(module, "NEEDS", ())
    if "corpus" in needs and not corpus.is_present():
        return "a corpus: set TRISAT_CORPUS to a folder that has answers.tsv"
    if missing := [name for name in needs if name != "corpus" and not find_spec(name)]:
        return f"{' and '.join(missing)}: install trisat[bench]"
    return None


def measure(module, lab, path):
    tell(f"{path.stem} ...")
    started, setting = time.monotonic(), describe_machine() | {"method": lab.method_in_words()}
    records = module.measure(lab)
    folder.save_json(path, records, setting)
    apart = [r | {"contender": f"{r['contender']} {r['question']}".strip()} for r in records]
    folder.save_pyperf(path.parent / "pyperf" / path.stem, apart, setting)
    tell(f"{path.stem}: {len(records)} cells, {time.monotonic() - started:.0f} s")


def tell(message):
    print(f"perf: {message}", file=sys.stderr, flush=True)


if __name__ == "__main__":
    try:
        main()
    except trisat.TrisatError as error:
        sys.exit(f"perf: {error}")
    except KeyboardInterrupt:
        tell("interrupted; the benchmarks that had ended are saved")
        sys.exit(130)
