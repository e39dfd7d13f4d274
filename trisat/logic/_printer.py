"""Formulas as text that parses back to them, with no bracket to spare."""

from collections.abc import Iterator

from trisat._core.budget import current_budget
from trisat._core.errors import SizeLimitError
from trisat.logic._names import spell
from trisat.logic._walk import Node, fold

MAX_TEXT_LENGTH = 50_000_000
_MAX_REPR_LENGTH = 500
_SYMBOL: dict[str | bool, str] = {"Iff": "<->", "Implies": "->", "Or": "|", "Xor": "^", "And": "&"}
_PRECEDENCE = {label: level for level, label in enumerate([*_SYMBOL, "Not"])}


def to_text(formula: Node) -> str:
    # Text repeats what the formula shares, so it can be exponentially longer.
    if fold(formula, _length) > MAX_TEXT_LENGTH:
        raise SizeLimitError(
            f"the formula's text would pass the limit of {MAX_TEXT_LENGTH:,} characters"
        )
    return "".join(_pieces(formula))


def to_repr(formula: Node) -> str:
    label = formula._label
    if not formula.operands:
        return f"Atom({label!r})" if isinstance(label, str) else str(label).upper()
    text = ""
    for piece in _pieces(formula):
        text += piece
        if len(text) > _MAX_REPR_LENGTH:
            return f"<{label} {text[:_MAX_REPR_LENGTH]} ...>"
    return f"parse({text!r})"


def _length(node: Node, operands: list[int]) -> int:
    own = sum(len(part) for part in _layout(node) if isinstance(part, str))
    return min(own + sum(operands), MAX_TEXT_LENGTH + 1)


def _pieces(formula: Node) -> Iterator[str]:
    budget = current_budget()
    stack: list[Node | str] = [formula]
    while stack:
        part = stack.pop()
        if isinstance(part, str):
            yield part
        else:
            budget.tick(20)
            stack += reversed(_layout(part))


def _layout(node: Node) -> list[Node | str]:
    """The text of `node`, with its operands standing for theirs."""
    label = node._label
    if not node.operands:
        return [spell(label) if isinstance(label, str) else str(label).lower()]
    if node._parameters:
        listed: list[Node | str] = [part for operand in node.operands for part in (", ", operand)]
        return [f"{label}({node._parameters[0]}", *listed, ")"]
    level = _PRECEDENCE[label]
    if label == "Not":
        return ["~", *_bracketed(node.operands[0], level)]
    left, right = node.operands
    # Arrows group to the right, and the others to the left.
    is_arrow = label in ("Implies", "Iff")
    left_level, right_level = (level + 1, level) if is_arrow else (level, level + 1)
    return [*_bracketed(left, left_level), f" {_SYMBOL[label]} ", *_bracketed(right, right_level)]


def _bracketed(operand: Node, level: int) -> list[Node | str]:
    is_looser = operand.operands and _PRECEDENCE.get(operand._label, level) < level
    return ["(", operand, ")"] if is_looser else [operand]
