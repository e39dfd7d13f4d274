"""Random formulas, small enough for truth tables."""

import random

from hypothesis import strategies as st

VARIABLES = range(1, 7)

variables = st.sampled_from(VARIABLES)
literals = st.sampled_from([sign * v for v in VARIABLES for sign in (1, -1)])
# Repeated literals, tautologies and, now and then, the empty clause.
clauses = st.lists(literals, min_size=1, max_size=4)
formulas = st.one_of(
    st.lists(clauses, max_size=14),
    st.lists(st.lists(literals, min_size=2, max_size=3), min_size=10, max_size=28),
    st.lists(st.lists(literals, max_size=3), max_size=5),
)


def random_formula(seed, variable_count, clause_count, lengths=(3,)):
    """A formula of any size, for cases that need real search."""
    rng = random.Random(seed)
    chosen = (
        rng.sample(range(1, variable_count + 1), rng.choice(lengths)) for _ in range(clause_count)
    )
    return [[rng.choice((v, -v)) for v in clause] for clause in chosen]
