"""Random formulas, their truth tables by plain recursion, and large formulas of known shapes."""

import operator
from itertools import product

from hypothesis import strategies as st

from trisat.logic import FALSE, TRUE, And, Atom, Constant, Iff, Implies, Not, Or, Xor

_MEANINGS = {
    Not: operator.not_,
    And: operator.and_,
    Or: operator.or_,
    Xor: operator.ne,
    Implies: operator.le,
    Iff: operator.eq,
}
NAMES = ["p", "q", "r", "p_1", "p_2"]


@st.composite
def formulas(draw, names=NAMES, steps=10):
    """Each step may use any earlier one, so that subformulas are shared."""
    pool = [*map(Atom, names), *draw(st.lists(st.sampled_from([TRUE, FALSE]), max_size=2))]
    random = draw(st.randoms(use_true_random=True))
    result = random.choice(pool)
    for _ in range(draw(st.integers(0, steps))):
        kind = random.choice([*_MEANINGS, And, Or])
        operands = [result] if kind is Not else random.sample([result, random.choice(pool)], 2)
        pool.append(kind(*operands))
        result = random.choice([pool[-1], pool[-1], pool[-1], *random.sample(pool, 1)])
    return pool[-1] if pool[-1].operands else result


def value(formula, valuation):
    match formula:
        case Atom(name):
            return valuation[name]
        case Constant(constant):
            return constant
    return _MEANINGS[type(formula)](*[value(operand, valuation) for operand in formula.operands])


def nodes(formula):
    yield formula
    for operand in formula.operands:
        yield from nodes(operand)


def names_of(formula):
    return list(dict.fromkeys(node.name for node in nodes(formula) if isinstance(node, Atom)))


def valuations(names):
    rows = product((False, True), repeat=len(names))
    return [dict(zip(names, row, strict=True)) for row in rows]


def true_rows(formula, names=None):
    rows = valuations(names_of(formula) if names is None else names)
    return [row for row in rows if value(formula, row)]


def same_meaning(first, second):
    return true_rows(first, NAMES) == true_rows(second, NAMES)


def atoms(count, prefix="x"):
    return [Atom(f"{prefix}{i}") for i in range(count)]


def doubled(times=100):
    """`p | a0 & b0 | a1 & b1 ...`, written so that each step uses the last one twice."""
    formula = Atom("p")
    for a, b in zip(atoms(times, "a"), atoms(times, "b"), strict=True):
        formula = (formula | a) & (formula | b)
    return formula


def pairs(count=60):
    """`a0 & b0 | a1 & b1 ...`, whose equivalent CNF has `2**count` clauses."""
    return Or(*map(And, atoms(count, "a"), atoms(count, "b")))


def pigeonhole(holes):
    """Unsatisfiable, and hard for search."""
    pigeons = [atoms(holes, f"pigeon{i}_") for i in range(holes + 1)]
    apart = [
        ~(a & b)
        for i, first in enumerate(pigeons)
        for second in pigeons[:i]
        for a, b in zip(first, second, strict=True)
    ]
    return And(*[Or(*row) for row in pigeons], *apart)
