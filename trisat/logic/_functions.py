"""The functions of SymPy and PyEDA, by their names there, in terms of our connectives."""

from collections.abc import Callable
from itertools import pairwise

from trisat.logic._formula import FALSE, TRUE, And, Formula, Iff, Implies, Not, Or, Xor


def _equal(*operands: Formula) -> Formula:
    return And(*[Iff(p, q) for p, q in pairwise(operands)])


def _at_least(bound: int, operands: tuple[Formula, ...]) -> Formula:
    """Not `AtLeast`, since these texts must go on parsing to the formulas that users stored."""
    reached: list[Formula] = [TRUE, *[FALSE] * bound]
    for operand in operands:
        reached[1:] = [Or(enough, fewer & operand) for fewer, enough in pairwise(reached)]
    return reached[bound]


def _at_most_one(*operands: Formula) -> Formula:
    return ~_at_least(2, operands)


FUNCTIONS: dict[str, Callable[..., Formula]] = {
    "Not": Not,
    "And": And,
    "Or": Or,
    "Xor": Xor,
    "Nand": lambda *operands: ~And(*operands),
    "Nor": lambda *operands: ~Or(*operands),
    "Xnor": lambda *operands: ~Xor(*operands),
    "Implies": Implies,
    "Iff": Iff,
    "Eq": Iff,
    "Ne": Xor,
    "Equivalent": _equal,
    "Equal": _equal,
    "Unequal": lambda *operands: ~_equal(*operands),
    "ITE": lambda condition, then, otherwise: condition & then | ~condition & otherwise,
    "Exclusive": _at_most_one,
    "OneHot0": _at_most_one,
    "OneHot": lambda *operands: Or(*operands) & _at_most_one(*operands),
    "Majority": lambda *operands: _at_least(len(operands) // 2 + 1, operands),
}
# The others take any number of operands.
ARITIES = {"Not": 1, "Implies": 2, "Iff": 2, "Eq": 2, "Ne": 2, "ITE": 3}
