"""What the counter adds and multiplies: numbers, or the nodes of a circuit."""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from trisat._core.arrays import IntVector, byte_zeros, filled, int_vector
from trisat._core.budget import current_budget
from trisat._core.circuit import AND, FALSE, TRUE, Circuit
from trisat._core.integers import times
from trisat._core.literals import encode

_FEW_FACTORS: Final = 8
_STEPS_PER_FACTOR: Final = 16
_BYTES_PER_INT: Final = 40
# Far more than the nodes take, since each question to the circuit keeps a number for each.
_BYTES_PER_ROW_OF_NODES: Final = 1000.0


class Semiring:
    """An int for each set of valuations: 0 for no valuation, and 1 for just the empty one."""

    def term(self, literals: IntVector, free: IntVector) -> int:
        """The valuations with these codes, and either value for each of the `free` variables."""
        raise NotImplementedError

    def times(self, a: int, b: int) -> int:
        """For sets on different variables."""
        raise NotImplementedError

    def plus(self, a: int, b: int, variable: i64) -> int:
        """For sets that disagree on `variable`."""
        raise NotImplementedError

    def product(self, factors: list[int]) -> int:
        """Many are taken in pairs, since one by one would take quadratic time."""
        while len(factors) > _FEW_FACTORS:
            current_budget().tick(_STEPS_PER_FACTOR * i64(len(factors)))
            pairs = range(0, len(factors) - 1, 2)
            odd = factors[-1:] if len(factors) & 1 else []
            factors = [self.times(factors[i], factors[i + 1]) for i in pairs] + odd
        product = 1
        for factor in factors:
            product = self.times(product, factor)
        return product

    def only_counts(self, variable: i64) -> bool:
        """Whether a set of valuations of such variables has its size as its value."""
        return False

    def clear(self) -> None:
        """No value that was made so far is needed any more."""

    def table_bytes(self, widest: float, in_all: float) -> float:
        """Roughly the memory for tables with so many rows: in the widest one, and in all."""
        raise NotImplementedError


@final
class Weighting(Semiring):
    """Weighted counts. `weights` has both literals of a variable, or else both weigh 1."""

    def __init__(self, variable_count: i64, weights: dict[int, int]) -> None:
        self.by_code: Final = [1] * (2 * variable_count + 2)
        self._is_weighted: Final = byte_zeros(variable_count + 1)
        for literal, weight in weights.items():
            self.by_code[encode(literal)] = weight
            self._is_weighted[encode(literal) >> 1] = 1

    def term(self, literals: IntVector, free: IntVector) -> int:
        weights, is_weighted = self.by_code, self._is_weighted
        factors: list[int] = []
        for i in range(literals.size):
            if is_weighted[literals.get(i) >> 1] != 0:
                factors.append(weights[literals.get(i)])
        doublings: i64 = 0
        for i in range(free.size):
            if is_weighted[free.get(i)] != 0:
                factors.append(self.either(free.get(i)))
            else:
                doublings += 1
        return self.product(factors) << int(doublings)

    def either(self, variable: i64) -> int:
        return self.by_code[2 * variable] + self.by_code[2 * variable + 1]

    def times(self, a: int, b: int) -> int:
        return times(a, b)

    def plus(self, a: int, b: int, variable: i64) -> int:
        return a + b

    def only_counts(self, variable: i64) -> bool:
        return self._is_weighted[variable] == 0

    def table_bytes(self, widest: float, in_all: float) -> float:
        bits = sum([weight.bit_length() for weight in self.by_code]) >> 1
        return 3.0 * widest * float(_BYTES_PER_INT + (bits >> 3))


@final
class Tracing(Semiring):
    """The trace of the search, which is a circuit (Huang and Darwiche).

    The circuit's variables stand for `variables` in order, where 0 is one that is in no clause.
    """

    def __init__(self, variables: list[int]) -> None:
        self.variables: Final = variables
        self._circuit = Circuit()
        self._places: Final = filled(max(variables, default=0) + 1, 0)
        for place, variable in enumerate(variables, 1):
            self._places.set(variable, place)
        self._literals: Final = IntVector()
        self._free: Final = IntVector()

    def term(self, literals: IntVector, free: IntVector) -> int:
        if literals.size + free.size == 0:
            return TRUE
        places = self._places
        self._literals.size = self._free.size = 0
        for i in range(literals.size):
            self._literals.push(2 * places.get(literals.get(i) >> 1) + (literals.get(i) & 1))
        for i in range(free.size):
            self._free.push(places.get(free.get(i)))
        return self._circuit.add_term(self._literals, self._free)

    def times(self, a: int, b: int) -> int:
        if a <= TRUE or b <= TRUE:
            return times(a, b)
        return self._circuit.add(AND, a, b)

    def plus(self, a: int, b: int, variable: i64) -> int:
        if a == FALSE or b == FALSE:
            return a + b
        return self._circuit.add(self._places.get(variable), a, b)

    def clear(self) -> None:
        self._circuit = Circuit()

    def table_bytes(self, widest: float, in_all: float) -> float:
        return in_all * _BYTES_PER_ROW_OF_NODES

    def circuit(self, root: int) -> Circuit:
        """Call it once, with the value of the whole formula."""
        unused = int_vector([place for place, v in enumerate(self.variables, 1) if v == 0])
        if unused.size > 0 and root != FALSE:
            root = self.times(self._circuit.add_term(IntVector(), unused), root)
        self._circuit.root = root
        return self._circuit
