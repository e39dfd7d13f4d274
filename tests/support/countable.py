"""Formulas that give the counter work, and their weighted counts by brute force."""

import math
import random
from fractions import Fraction
from functools import reduce
from operator import or_

from hypothesis import strategies as st

from trisat import Trie

from support import brute
from support.strategies import literals, random_formula

weightings = st.dictionaries(literals, st.fractions(-2, 3, max_denominator=4) | st.integers(-1, 1))
probabilities = st.dictionaries(literals, st.fractions(0, 3, max_denominator=4))


def banded(seed):
    """Clauses on nearby variables, which fall apart under a few splits."""
    rng = random.Random(seed)
    windows = [range(start, start + 7) for start in rng.choices(range(1, 25), k=60)]
    chosen = [rng.sample(window, rng.choice((2, 3, 3, 3, 4))) for window in windows]
    return [[rng.choice((v, -v)) for v in clause] for clause in chosen]


def circuit(seed, inputs=12, gates=40):
    """Gates that the inputs define, and a few constraints on them."""
    rng = random.Random(seed)
    clauses = []
    for g in range(inputs + 1, inputs + gates + 1):
        a, b = (rng.choice((v, -v)) for v in rng.sample(range(1, g), 2))
        conjunction = [[-g, a], [-g, b], [g, -a, -b]]
        parity = [[-g, a, b], [-g, -a, -b], [g, -a, b], [g, a, -b]]
        clauses += rng.choice((conjunction, parity))
    return clauses + random_formula(seed, inputs + gates, 6)


def uniform(seed):
    return random_formula(seed, 40, 135)


def disjunction_of_pairs(n):
    """A trie of 2**n clauses."""
    return reduce(or_, (Trie.from_clauses([[2 * i + 1], [2 * i + 2]]) for i in range(n)))


def any_weights(rng, variables, least=-2):
    chosen = [v for v in variables if rng.random() < 0.5]
    return {x: Fraction(rng.randint(least, 5), 3) for v in chosen for x in (v, -v)}


def weight_of(models, weights):
    return sum(math.prod(weights.get(x, 1) for x in model) for model in models)


def true_models(clauses, project=None):
    """Over the variables 1 to 7, which the strategies draw from."""
    models = brute.all_models(clauses, range(1, 8))
    return models if project is None else brute.projected(models, project)
