"""The independent DRAT checker, and a stricter account of what a proof deletes."""

from collections import Counter

import dratify


def _checked(proof, clauses):
    largest = max((abs(literal) for clause in clauses for literal in clause), default=0)
    lines = [f"p cnf {largest} {len(clauses)}", *(" ".join(map(str, [*c, 0])) for c in clauses)]
    return dratify.check_proof(dratify.parse_dimacs("\n".join(lines)), proof)


def refutes(proof, clauses):
    """Whether the text `proof` is a refutation of `clauses`."""
    return _checked(proof, clauses).ok


def is_sound(proof, clauses):
    """Whether each step of the text `proof` follows, though it need not end in a refutation."""
    result = _checked(proof, clauses)
    return result.ok or result.failed_clause is None


def live_clauses(proof, clauses):
    """The clauses that stand at the end of `proof`. It may delete only a clause that stands."""
    live = Counter(map(frozenset, clauses))
    for line in proof.splitlines():
        clause = frozenset(map(int, line.removeprefix("d").split()[:-1]))
        live[clause] += -1 if line.startswith("d") else 1
        assert live[clause] >= 0, f"{line} deletes a clause that is not there"
    return +live
