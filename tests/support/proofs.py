"""The independent DRAT checker."""

import dratify


def refutes(proof, clauses):
    """Whether the text `proof` is a refutation of `clauses`."""
    largest = max((abs(literal) for clause in clauses for literal in clause), default=0)
    lines = [f"p cnf {largest} {len(clauses)}", *(" ".join(map(str, [*c, 0])) for c in clauses)]
    return dratify.check_proof(dratify.parse_dimacs("\n".join(lines)), proof).ok
