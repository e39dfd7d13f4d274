"""Formulas as values."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any, ClassVar, NoReturn, Self, TypeVar, final

import attrs

from trisat._core import pickles
from trisat._core.budget import current_budget
from trisat._core.constraint import check_integer
from trisat._core.errors import InputTypeError
from trisat._core.literals import describe
from trisat.logic._counter import counted
from trisat.logic._printer import to_repr, to_text
from trisat.logic._semantics import BITS, evaluate, truth_table
from trisat.logic._walk import fold, subformulas

# A constant's value, an atom's name, or a connective's name, any bound, and its operands' rows.
Row = bool | str | tuple[Any, ...]


@attrs.frozen(init=False, repr=False, eq=False, match_args=False, getstate_setstate=False)
class Formula:
    """A propositional formula. `~ & | ^ >>` make `Not`, `And`, `Or`, `Xor` and `Implies`, in O(1).

    Formulas are equal when they are written alike. `hash` costs O(1). Costs are in the *size*, in
    which a subformula that is used many times counts once. A formula has no Python truth value.

    >>> p, q = Atom("p"), Atom("q")
    >>> (p & q) >> ~p
    parse('p & q -> ~p')
    """

    _PICKLE_VERSIONS: ClassVar = (1, 2)
    operands: tuple[Formula, ...] = attrs.field(init=False)
    _hash: int = attrs.field(init=False)

    def __new__(cls, *args: object, **kwargs: object) -> Self:
        raise InputTypeError("make a formula with parse(text), Atom(name) or a connective")

    def atoms(self) -> list[str]:
        """The names of the atoms, in the order that they first occur. O(size).

        >>> (Atom("q") | Atom("p") & Atom("q")).atoms()
        ['q', 'p']
        """
        return list({node.name: None for node in subformulas(self) if isinstance(node, Atom)})

    def evaluate(self, valuation: Mapping[str, bool]) -> bool:
        """The truth value under `valuation`, which must name every atom. O(size).

        >>> (Atom("p") >> Atom("q")).evaluate({"p": True, "q": False})
        False
        """
        return evaluate(self, _by_name(valuation))

    def truth_table(self) -> Iterator[tuple[dict[str, bool], bool]]:
        """Each valuation and the value under it, lazily. Past 20 atoms, `SizeLimitError`.

        >>> list((~Atom("p")).truth_table())
        [({'p': False}, True), ({'p': True}, False)]
        """
        return truth_table(self, self.atoms())

    def substitute(self, replacements: Mapping[str, Formula | bool]) -> Formula:
        """Replace atoms by formulas or bools, all at once. O(size).

        >>> (Atom("p") & Atom("q")).substitute({"p": ~Atom("q"), "q": True})
        parse('~q & true')
        """
        replacing = {name: check_formula(new) for name, new in _by_name(replacements).items()}

        def combine(node: Formula, operands: list[Formula]) -> Formula:
            if isinstance(node, Atom):
                return replacing.get(node.name, node)
            return node._with(operands) if operands else node

        return fold(self, combine)

    def __invert__(self) -> Formula:
        return Not(self)

    def __and__(self, other: Formula | bool) -> Formula:
        return And(self, other)

    def __rand__(self, other: bool) -> Formula:
        return And(other, self)

    def __or__(self, other: Formula | bool) -> Formula:
        return Or(self, other)

    def __ror__(self, other: bool) -> Formula:
        return Or(other, self)

    def __xor__(self, other: Formula | bool) -> Formula:
        return Xor(self, other)

    def __rxor__(self, other: bool) -> Formula:
        return Xor(other, self)

    def __rshift__(self, other: Formula | bool) -> Formula:
        return Implies(self, other)

    def __rrshift__(self, other: bool) -> Formula:
        return Implies(other, self)

    def __bool__(self) -> NoReturn:
        raise InputTypeError(
            "a formula is not a Python bool: write & | ~ for and, or, not; "
            "or ask is_satisfiable or is_tautology"
        )

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Formula):
            return NotImplemented
        return self is other or (self._hash == other._hash and self._rows() == other._rows())

    def __hash__(self) -> int:
        return self._hash

    def __str__(self) -> str:
        return to_text(self)

    def __repr__(self) -> str:
        return to_repr(self)

    def __copy__(self) -> Self:
        return self

    def __deepcopy__(self, memo: object) -> Self:
        return self

    def __reduce__(self) -> pickles.Reduced:
        version = 2 if any(node._parameters for node in subformulas(self)) else 1
        return pickles.reduce("trisat.logic.Formula", version, self._rows())

    @property
    def _label(self) -> str | bool:
        if isinstance(self, Atom):
            return self.name
        return self.value if isinstance(self, Constant) else type(self).__name__

    @property
    def _parameters(self) -> tuple[int, ...]:
        """What a connective takes before its operands."""
        return ()

    def _with(self, operands: list[Formula]) -> Formula:
        """The same connective on other operands."""
        return type(self)(*operands)

    def _rows(self) -> list[Row]:
        """Each distinct subformula once, operands first. Equal formulas have equal rows."""
        rows: dict[Row, int] = {}

        def number(node: Formula, operands: list[int]) -> int:
            row = (node._label, *node._parameters, *operands) if operands else node._label
            return rows.setdefault(row, len(rows))

        fold(self, number)
        return list(rows)

    @classmethod
    def _restore(cls, version: int, rows: list[Row]) -> Formula:
        nodes: list[Formula] = []
        for row in rows:
            if isinstance(row, tuple):
                first = 2 if row[0] in CARDINALITIES else 1
                nodes.append(_CONNECTIVES[row[0]](*row[1:first], *[nodes[i] for i in row[first:]]))
            else:
                nodes.append(Atom(row) if isinstance(row, str) else Constant(row))
        return nodes[-1]


@final
@attrs.frozen(init=False, repr=False, eq=False, match_args=False, getstate_setstate=False)
class Constant(Formula):
    """True or false. `TRUE` and `FALSE` are the two values.

    >>> Constant(True) == TRUE
    True
    """

    __match_args__ = ("value",)
    value: bool = attrs.field(init=False)

    def __new__(cls, value: bool) -> Constant:
        if not isinstance(value, bool):
            raise InputTypeError(f"a constant is True or False, not {describe(value)}")
        constant = _node(cls, (), value)
        object.__setattr__(constant, "value", value)
        return constant


@final
@attrs.frozen(init=False, repr=False, eq=False, match_args=False, getstate_setstate=False)
class Atom(Formula):
    """A propositional variable. Any text is a name.

    >>> print(Atom("rain") >> Atom("wet grass"))
    rain -> "wet grass"
    """

    __match_args__ = ("name",)
    name: str = attrs.field(init=False)

    def __new__(cls, name: str) -> Atom:
        if not isinstance(name, str):
            raise InputTypeError(f"an atom's name must be a str, not {describe(name)}")
        name = str.__str__(name)  # A subclass, such as NumPy's, would go into pickles.
        atom = _node(cls, (), name)
        object.__setattr__(atom, "name", name)
        return atom


@final
class Not(Formula):
    """The negation of `operand`. Also written `~operand`.

    >>> Not(Atom("p")).operand
    Atom('p')
    """

    __slots__ = ()
    __match_args__ = ("operand",)

    def __new__(cls, operand: Formula | bool) -> Not:
        operand = check_formula(operand)
        return _node(cls, (operand,), operand._hash)

    @property
    def operand(self) -> Formula:
        return self.operands[0]


class Binary(Formula):
    """A connective between `left` and `right`."""

    __slots__ = ()
    __match_args__ = ("left", "right")

    def __new__(cls, left: Formula | bool, right: Formula | bool) -> Self:
        return cls._join(check_formula(left), check_formula(right))

    @classmethod
    def _join(cls, left: Formula, right: Formula) -> Self:
        return _node(cls, (left, right), (left._hash, right._hash))

    @classmethod
    def _chain(cls, operands: tuple[Any, ...], neutral: Formula) -> Formula:
        budget, checked = current_budget(), _checked_operands(operands)
        chain = checked[0] if checked else neutral
        for operand in checked[1:]:
            budget.tick(10)
            chain = cls._join(chain, operand)
        return chain

    @property
    def left(self) -> Formula:
        return self.operands[0]

    @property
    def right(self) -> Formula:
        return self.operands[1]


# Formulas one by one, or a single iterable of them.
Operands = Formula | bool | Iterable[Formula | bool]


@final
class And(Binary):
    """Conjunction. `And(p, q, r)` is `(p & q) & r`, `And(p)` is `p`, and `And()` is `TRUE`.

    The operands of `And`, `Or` and `Xor` may also come as one iterable. O(operands).

    >>> And(Atom(name) for name in "pqr")
    parse('p & q & r')
    """

    __slots__ = ()

    def __new__(cls, *operands: Operands) -> Formula:  # type: ignore[misc]
        return cls._chain(operands, TRUE)


@final
class Or(Binary):
    """Disjunction. `Or(p, q, r)` is `(p | q) | r`, `Or(p)` is `p`, and `Or()` is `FALSE`.

    >>> Or(*map(Atom, "pqr")).left
    parse('p | q')
    """

    __slots__ = ()

    def __new__(cls, *operands: Operands) -> Formula:  # type: ignore[misc]
        return cls._chain(operands, FALSE)


@final
class Xor(Binary):
    """Exclusive or. It chains as `Or` does, and is then true when an odd number of operands are.

    >>> Xor(True, True, True).evaluate({})
    True
    """

    __slots__ = ()

    def __new__(cls, *operands: Operands) -> Formula:  # type: ignore[misc]
        return cls._chain(operands, FALSE)


@final
class Implies(Binary):
    """If `left` then `right`. Also written `left >> right`, which Python binds tighter than `&`.

    >>> Implies(Atom("p"), False)
    parse('p -> false')
    """

    __slots__ = ()


@final
class Iff(Binary):
    """`left` if and only if `right`.

    >>> Iff(Atom("p"), Atom("q"))
    parse('p <-> q')
    """

    __slots__ = ()


@attrs.frozen(init=False, repr=False, eq=False, match_args=False, getstate_setstate=False)
class Cardinality(Formula):
    """A `bound` on the number of true `operands`. With no operands it gives `TRUE` or `FALSE`."""

    __match_args__ = ("bound", "operands")
    bound: int = attrs.field(init=False)

    def __new__(cls, bound: int, *operands: Operands) -> Formula:  # type: ignore[misc]
        if isinstance(bound, bool | Formula):
            raise InputTypeError(f"{cls.__name__} takes its bound first, not {describe(bound)}")
        bound, checked = check_integer(bound, "the bound"), _checked_operands(operands)
        if not checked:
            return TRUE if counted(cls.__name__, bound, [], BITS) else FALSE
        node = _node(cls, checked, (bound, *[operand._hash for operand in checked]))
        object.__setattr__(node, "bound", bound)
        return node

    def _with(self, operands: list[Formula]) -> Formula:
        return type(self)(self.bound, *operands)

    @property
    def _parameters(self) -> tuple[int, ...]:
        return (self.bound,)


@final
class AtMost(Cardinality):
    """At most `bound` of the operands are true. As for `And`, they may come as one iterable.

    It is made in O(operands). As clauses it costs O(bound × operands).

    >>> AtMost(1, map(Atom, "pqr"))
    parse('AtMost(1, p, q, r)')
    """

    __slots__ = ()


@final
class AtLeast(Cardinality):
    """At least `bound` of the operands are true. Otherwise as `AtMost`.

    >>> AtLeast(2, Atom("p"), True).evaluate({"p": False})
    False
    """

    __slots__ = ()


@final
class Exactly(Cardinality):
    """Exactly `bound` of the operands are true. Otherwise as `AtMost`.

    >>> Exactly(1, Atom("p"), Atom("q")).bound
    1
    """

    __slots__ = ()


F = TypeVar("F", bound=Formula)


def _node(kind: type[F], operands: tuple[Formula, ...], key: object) -> F:
    node = object.__new__(kind)
    object.__setattr__(node, "operands", operands)
    object.__setattr__(node, "_hash", hash((kind, key)))
    return node


TRUE = Constant(True)
FALSE = Constant(False)
CARDINALITIES = {kind.__name__: kind for kind in (AtMost, AtLeast, Exactly)}
_CONNECTIVES: dict[str, Callable[..., Formula]] = {
    kind.__name__: kind for kind in (Not, And, Or, Xor, Implies, Iff, *CARDINALITIES.values())
}


def check_formula(value: object) -> Formula:
    if isinstance(value, Formula):
        return value
    if isinstance(value, bool):
        return TRUE if value else FALSE
    hint = "; write Atom(name) or parse(text)" if isinstance(value, str) else ""
    raise InputTypeError(f"expected a formula, not {describe(value)}{hint}")


def _checked_operands(operands: tuple[Any, ...]) -> tuple[Formula, ...]:
    is_one_iterable = len(operands) == 1 and is_collection(operands[0])
    return tuple(map(check_formula, operands[0] if is_one_iterable else operands))


def is_collection(value: object) -> bool:
    """Text is one item, and the keys of a dict without their values would hide a mistake."""
    return isinstance(value, Iterable) and not isinstance(value, str | bytes | Mapping)


def name_of(atom: Any) -> str:
    """The name of an atom that is given as itself or by its name."""
    return (atom if isinstance(atom, Atom) else Atom(atom)).name


def _by_name(mapping: object) -> dict[str, Any]:
    """Keys may be atoms too. Any other key would match nothing, and so hide a mistake."""
    if not isinstance(mapping, Mapping):
        raise InputTypeError(f"expected a dict by atom name, not {describe(mapping)}")
    return {name_of(key): value for key, value in mapping.items()}
