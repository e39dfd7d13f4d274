"""To and from SymPy's boolean expressions. SymPy is imported only when one of these is called."""

from __future__ import annotations

from importlib import import_module
from typing import Any

from trisat._core.budget import current_budget
from trisat._core.errors import InputError, InputTypeError, SizeLimitError
from trisat._core.literals import describe
from trisat.logic._formula import And, Atom, Constant, Formula, Iff, Or, Xor
from trisat.logic._functions import FUNCTIONS
from trisat.logic._parser import as_formula
from trisat.logic._rewriting import without_cardinalities
from trisat.logic._walk import fold

# SymPy recurses, and walks a shared subformula each time that it occurs.
MAX_DEPTH = 100
MAX_NODES = 1_000_000
_ASSOCIATIVE = (And, Or, Xor)
_CONNECTIVES = ("Not", "And", "Or", "Xor", "Nand", "Nor", "Xnor", "Implies", "Equivalent", "ITE")


def from_sympy(expression: Any) -> Formula:
    """The formula of a SymPy expression made of symbols and connectives. O(size).

    >>> from sympy.abc import p, q
    >>> from_sympy(p >> ~q)
    parse('p -> ~q')
    """
    sympy = _sympy()
    if isinstance(expression, bool):
        return Constant(expression)
    if not isinstance(expression, sympy.Basic):
        raise InputTypeError(f"expected a SymPy expression, not {describe(expression)}")
    boolalg = sympy.logic.boolalg
    builders = {getattr(boolalg, name): FUNCTIONS[name] for name in _CONNECTIVES}
    builders |= {boolalg.BooleanTrue: And, boolalg.BooleanFalse: Or}
    budget = current_budget()
    symbols: dict[str, Any] = {}
    formulas: dict[int, Formula] = {}
    stack = [expression]
    while stack:
        budget.tick(20)
        node = stack.pop()
        if id(node) in formulas:
            continue
        if isinstance(node, sympy.Symbol):
            if symbols.setdefault(node.name, node) != node:
                raise InputError(f"two different symbols are both named {describe(node.name)}")
            formulas[id(node)] = Atom(node.name)
        elif type(node) not in builders:
            raise InputError(f"{describe(node)} is neither a symbol nor a boolean connective")
        elif waiting := [operand for operand in node.args if id(operand) not in formulas]:
            stack += (node, *waiting)
        else:
            operands = [formulas[id(operand)] for operand in node.args]
            formulas[id(node)] = builders[type(node)](*operands)
    return formulas[id(expression)]


def to_sympy(formula: Formula | str) -> Any:
    """An equivalent SymPy expression, which SymPy may reorder and simplify.

    `SizeLimitError` is raised past what SymPy can handle: nesting 100 deep, where a run of `&`,
    `|` or `^` counts once, or a million nodes with nothing shared.

    >>> to_sympy("p -> q & ~r")
    Implies(p, q & ~r)
    """
    sympy = _sympy()
    formula = without_cardinalities(as_formula(formula))
    fold(formula, _checked_extent)
    budget = current_budget()
    converted: dict[int, Any] = {}

    def convert(node: Formula) -> Any:
        """It recurses no deeper than `MAX_DEPTH`."""
        if isinstance(node, Atom):
            return sympy.Symbol(node.name)
        if isinstance(node, Constant):
            return sympy.true if node.value else sympy.false
        if id(node) not in converted:
            connective = getattr(sympy, "Equivalent" if type(node) is Iff else type(node).__name__)
            converted[id(node)] = connective(*map(convert, _run(node)))
            budget.poll()
        return converted[id(node)]

    return convert(formula)


def _continues(node: Formula, operand: Formula) -> bool:
    return type(operand) is type(node) and isinstance(node, _ASSOCIATIVE)


def _run(node: Formula) -> list[Formula]:
    """The operands of `node` as SymPy has them: three, for `p & q & r`."""
    operands = []
    stack = list(node.operands)
    while stack:
        operand = stack.pop()
        if _continues(node, operand):
            stack += operand.operands
        else:
            operands.append(operand)
    return operands[::-1]


def _checked_extent(node: Formula, extents: list[tuple[int, int]]) -> tuple[int, int]:
    """The depth of `node` and the number of its nodes, as SymPy would meet them."""
    depth, nodes = 0, 1
    for operand, (its_depth, its_nodes) in zip(node.operands, extents, strict=True):
        depth = max(depth, its_depth + (not _continues(node, operand)))
        nodes += its_nodes
    if depth > MAX_DEPTH:
        raise SizeLimitError(f"a formula for SymPy may be nested at most {MAX_DEPTH} deep")
    if nodes > MAX_NODES:
        raise SizeLimitError(f"a formula for SymPy may have at most {MAX_NODES:,} nodes, unshared")
    return depth, nodes


def _sympy() -> Any:
    try:
        return import_module("sympy")
    except ImportError as error:
        raise ImportError("from_sympy and to_sympy need SymPy: pip install sympy") from error
