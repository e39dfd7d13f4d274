"""`trisat primes`."""

from __future__ import annotations

from itertools import islice

import click

from trisat._cli import files, options
from trisat._cli.listing import Listing
from trisat._cli.printing import STATUS_LINE, say
from trisat._cli.run import Run
from trisat._core.cnf import Cnf
from trisat._queries.primes import prime_implicants, prime_implicates


@click.command("primes")
@click.option(
    "--implicants/--implicates",
    default=True,
    show_default=True,
    help="The minimal satisfying valuations, or the minimal clauses that follow.",
)
@options.limit
@options.limits
@options.json
@options.dimacs_input
def command(
    file: str,
    implicants: bool,
    limit: int | None,
    timeout: float | None,
    memory: float | None,
    as_json: bool,
    strict: bool,
    max_bytes: int,
) -> None:
    """List the primes of a DIMACS FILE: implicants as `v` lines, or implicates as DIMACS."""
    run = Run(timeout, memory, "primes", "trie")
    if not implicants and not as_json:
        with run.budget:
            cnf = files.read_cnf(file, strict, max_bytes)
            with run.searching():
                primes = prime_implicates(cnf)
                is_cut = limit is not None and limit < primes.clause_count
                notes = [f"only the first {limit} prime implicates, so weaker than the input"]
                result = Cnf(islice(primes.clauses(), limit), cnf.variable_count, notes * is_cut)
        files.write_cnf(result, None)
        return
    listing = Listing(run, "implicants" if implicants else "implicates", as_json)
    satisfiable = None
    with run.limited():
        cnf = files.read_cnf(file, strict, max_bytes)
        with run.searching():
            trie = None if implicants else prime_implicates(cnf)
            for prime in islice(prime_implicants(cnf) if trie is None else trie.clauses(), limit):
                listing.add(prime)
        satisfiable = run.listed > 0 if trie is None else not trie.has_empty_clause
    complete = run.stop is None and run.listed != limit
    if as_json:
        listing.close_json(satisfiable, count=run.listed, complete=complete)
    else:
        say(f"c implicants {run.listed}{'' if complete else ' or more'}")
        say(STATUS_LINE[satisfiable])
    run.raise_if_stopped()
