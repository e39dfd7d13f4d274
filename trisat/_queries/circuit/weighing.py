"""A circuit under the user's weights."""

from __future__ import annotations

from fractions import Fraction

from trisat._core.budget import current_budget
from trisat._core.circuit import FALSE, Circuit
from trisat._core.errors import InputError
from trisat._core.weights import check_weights, in_lowest_terms, pair_of, product
from trisat._queries.circuit.evaluation import node_counts, positive_counts
from trisat._queries.circuit.sampling import Sampler
from trisat._queries.counter.semiring import Weighting

WEIGHTLESS = "every model weighs 0 or breaks an assumption, so none has a probability"


class WeightedCircuit:
    """Making one is the pass up. `names` are the circuit's variables, with 0 for a hidden one."""

    def __init__(
        self,
        circuit: Circuit,
        names: list[int],
        weights: dict[int, Fraction],
        unit: Fraction = Fraction(1),
    ) -> None:
        self._circuit = circuit
        self._weights = weights
        self._units = [unit]
        whole, budget = {}, current_budget()
        for v, name in enumerate(names, 1):
            if name in weights or -name in weights:
                budget.tick(200)
                unit, whole[v], whole[-v] = in_lowest_terms(*pair_of(weights, name))
                self._units.append(unit)
        self._weighting = Weighting(len(names), whole)
        self._counts = node_counts(circuit, self._weighting)

    def count(self) -> Fraction:
        return product(self._units) * self._counts[self._circuit.root]

    def marginals(self) -> list[Fraction]:
        total, budget, fractions = self._total(), current_budget(), {}
        counts = positive_counts(self._circuit, self._weighting, self._counts)[1:]
        for count in set(counts):
            budget.tick(100 + total.bit_length())
            fractions[count] = Fraction(count, total)
        return [fractions[count] for count in counts]

    def sampler(self, seed: int) -> Sampler:
        self._total()
        return Sampler(self._circuit, self._weighting, self._counts, seed)

    def _total(self) -> int:
        """Raises `InputError` unless the weights make a distribution."""
        check_weights(self._weights, as_probabilities=True)
        if self._circuit.root == FALSE:
            raise InputError(
                "the formula, with any assumptions, is unsatisfiable: it has no models"
            )
        if self._counts[self._circuit.root] == 0 or 0 in self._units:
            raise InputError(WEIGHTLESS)
        return self._counts[self._circuit.root]
