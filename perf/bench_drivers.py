"""Time each driver on generated problems, from lists of ints to the answer.

The size is small for an interpreted structure, medium for any of ours, and large for propagators
and lazy-trie. Only runs of one size can be compared.
"""

import sys
from contextlib import suppress
from time import perf_counter

from harness.scripts import Script

from trisat import UsageError
from trisat._api.solving import solve_with
from trisat._drivers.options import new_options
from trisat.compare._contenders import EVEN_TECHNIQUES
from trisat.compare._searches import REHEARSAL
from trisat.compare._suite import SIZES, generated, problem_names

ALGORITHMS = ("dp", "dpll", "trail", "cdcl")


def solve(clauses, options):
    """As `trisat.solve`, but that audits a user's clause set, which would count against it."""
    return solve_with(clauses, options, options.new_monitor())


def timed(loops, problem, options):
    clauses = [list(clause) for clause in generated(problem)]
    # All that the driver needs is imported before the clock starts.
    solve(REHEARSAL.cnf, options)
    started = perf_counter()
    for _ in range(loops):
        if solve(clauses, options).satisfiable is not False:
            sys.exit(f"{options.algorithm} did not refute {problem}, which is unsatisfiable")
    return perf_counter() - started


def main():
    script, offered = Script(__doc__, ALGORITHMS, SIZES), {}
    for algorithm in ALGORITHMS:
        with suppress(UsageError):
            techniques = EVEN_TECHNIQUES.get(algorithm)
            offered[algorithm] = new_options(algorithm, script.structure, None, techniques)
    for algorithm in script.chosen(offered):
        for problem in problem_names(algorithm, script.args.size):
            name = f"{algorithm}/{problem}"
            script.runner.bench_time_func(name, timed, problem, offered[algorithm])


if __name__ == "__main__":
    main()
