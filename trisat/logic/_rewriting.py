"""The normal forms that rewrite one connective at a time, after Harrison's Handbook, chapter 2."""

import operator
from collections.abc import Callable

from trisat.logic._counter import Connectives, counted
from trisat.logic._formula import (
    FALSE,
    TRUE,
    And,
    Cardinality,
    Constant,
    Formula,
    Iff,
    Implies,
    Not,
    Or,
    Xor,
)
from trisat.logic._parser import as_formula
from trisat.logic._walk import fold

# A formula and its negation, both in normal form.
_Pair = tuple[Formula, Formula]


def fold_constants(formula: Formula | str) -> Formula:
    """An equivalent formula that is a constant or holds none, and has no `~~`. O(size).

    >>> fold_constants("(p & true -> false) | ~~q")
    parse('~p | q')
    """
    return fold(as_formula(formula), _without_constants)


def _without_constants(node: Formula, operands: list[Formula]) -> Formula:
    match node, operands:
        case _, []:
            return node
        case Not(), [operand]:
            return _negation(operand)
        case And(), [Constant(value), other] | [other, Constant(value)]:
            return other if value else FALSE
        case Or(), [Constant(value), other] | [other, Constant(value)]:
            return TRUE if value else other
        case Xor(), [Constant(value), other] | [other, Constant(value)]:
            return _negation(other) if value else other
        case Iff(), [Constant(value), other] | [other, Constant(value)]:
            return other if value else _negation(other)
        case Implies(), [Constant(value), conclusion]:
            return conclusion if value else TRUE
        case Implies(), [premise, Constant(value)]:
            return TRUE if value else _negation(premise)
        case Cardinality(bound), _:
            others = [operand for operand in operands if not isinstance(operand, Constant)]
            return type(node)(bound - operands.count(TRUE), others)
    return node._with(operands)


def without_cardinalities(formula: Formula) -> Formula:
    """Each written out as a counter, of size O(bound × operands)."""
    folding = Connectives[Formula](
        TRUE,
        _negation,
        lambda p, q: _without_constants(p & q, [p, q]),
        lambda p, q: _without_constants(p | q, [p, q]),
    )

    def combine(node: Formula, operands: list[Formula]) -> Formula:
        if isinstance(node, Cardinality):
            return counted(node._label, node.bound, operands, folding)
        is_same = all(map(operator.is_, operands, node.operands))
        return node if is_same else node._with(operands)

    return fold(formula, combine)


def _negation(formula: Formula) -> Formula:
    if isinstance(formula, Constant):
        return FALSE if formula.value else TRUE
    return formula.operand if isinstance(formula, Not) else Not(formula)


def to_nnf(formula: Formula | str) -> Formula:
    """Negation normal form: a constant, or `&` and `|` over literals.

    O(size), because the two copies that `<->` and `^` make of their operands are shared. The text
    of the result can still be exponentially long.

    >>> to_nnf("~(p -> (q <-> r))")
    parse('p & (q & ~r | ~q & r)')
    """
    return _pushed(formula, _expanded_iff)


def push_negations(formula: Formula | str) -> Formula:
    """As `to_nnf`, but `<->` stays and `^` becomes `<->`, so no connective is added. O(size).

    >>> push_negations("~(p -> (q <-> r))")
    parse('p & (q <-> ~r)')
    """
    return _pushed(formula, _kept_iff)


def _expanded_iff(left: _Pair, right: _Pair) -> _Pair:
    (p, not_p), (q, not_q) = left, right
    return p & q | not_p & not_q, p & not_q | not_p & q


def _kept_iff(left: _Pair, right: _Pair) -> _Pair:
    (p, _), (q, not_q) = left, right
    return Iff(p, q), Iff(p, not_q)


def _pushed(formula: Formula | str, iff: Callable[[_Pair, _Pair], _Pair]) -> Formula:
    def combine(node: Formula, operands: list[_Pair]) -> _Pair:
        match node, operands:
            case Not(), [(p, not_p)]:
                return not_p, p
            case And(), [(p, not_p), (q, not_q)]:
                return p & q, not_p | not_q
            case Or(), [(p, not_p), (q, not_q)]:
                return p | q, not_p & not_q
            case Implies(), [(p, not_p), (q, not_q)]:
                return not_p | q, p & not_q
            case Iff(), [left, right]:
                return iff(left, right)
            case Xor(), [left, right]:
                return iff(left, right)[::-1]
        return node, _negation(node)

    return fold(fold_constants(without_cardinalities(as_formula(formula))), combine)[0]
