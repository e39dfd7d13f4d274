"""Formulas as text that parses back to them, with no bracket to spare."""

from collections.abc import Iterator

from trisat._core.budget import current_budget
from trisat._core.errors import SizeLimitError
from trisat.logic._formula import And, Atom, Constant, Formula, Iff, Implies, Not, Or, Xor, fold
from trisat.logic._names import spell

MAX_TEXT_LENGTH = 50_000_000
_MAX_REPR_LENGTH = 500
_SYMBOL: dict[type[Formula], str] = {Iff: "<->", Implies: "->", Or: "|", Xor: "^", And: "&"}
_PRECEDENCE = {Iff: 1, Implies: 2, Or: 3, Xor: 4, And: 5, Not: 6, Atom: 7, Constant: 7}


def to_text(formula: Formula) -> str:
    # Text repeats what the formula shares, so it can be exponentially longer.
    if fold(formula, _length) > MAX_TEXT_LENGTH:
        raise SizeLimitError(
            f"the formula's text would pass the limit of {MAX_TEXT_LENGTH:,} characters"
        )
    return "".join(_pieces(formula))


def to_repr(formula: Formula) -> str:
    if isinstance(formula, Atom):
        return f"Atom({formula.name!r})"
    if isinstance(formula, Constant):
        return "TRUE" if formula.value else "FALSE"
    text = ""
    for piece in _pieces(formula):
        text += piece
        if len(text) > _MAX_REPR_LENGTH:
            return f"<{type(formula).__name__} {text[:_MAX_REPR_LENGTH]} ...>"
    return f"parse({text!r})"


def _length(node: Formula, operands: list[int]) -> int:
    own = sum(len(part) for part in _layout(node) if isinstance(part, str))
    return min(own + sum(operands), MAX_TEXT_LENGTH + 1)


def _pieces(formula: Formula) -> Iterator[str]:
    budget = current_budget()
    stack: list[Formula | str] = [formula]
    while stack:
        part = stack.pop()
        if isinstance(part, str):
            yield part
        else:
            budget.tick(20)
            stack += reversed(_layout(part))


def _layout(node: Formula) -> list[Formula | str]:
    """The text of `node`, with its operands standing for theirs."""
    if isinstance(node, Atom):
        return [spell(node.name)]
    if isinstance(node, Constant):
        return ["true" if node.value else "false"]
    kind = type(node)
    level = _PRECEDENCE[kind]
    if isinstance(node, Not):
        return ["~", *_bracketed(node.operand, level)]
    left, right = node.operands
    # Arrows group to the right, and the others to the left.
    left_level, right_level = (level + 1, level) if kind in (Implies, Iff) else (level, level + 1)
    return [*_bracketed(left, left_level), f" {_SYMBOL[kind]} ", *_bracketed(right, right_level)]


def _bracketed(operand: Formula, level: int) -> list[Formula | str]:
    return ["(", operand, ")"] if _PRECEDENCE[type(operand)] < level else [operand]
