"""`to_ddnnf`: one search, after which questions about the models are quick."""

from __future__ import annotations

import warnings
from collections.abc import Iterable
from fractions import Fraction
from typing import Any, ClassVar

import attrs

from trisat._api.jobs import new_job, weights_for
from trisat._api.sampling import check_sample_size
from trisat._core import pickles
from trisat._core.circuit import Circuit
from trisat._core.errors import InputError, InputWarning
from trisat._core.literals import check_literals, check_variables
from trisat._core.weights import Weights, check_weights, pair_of, product, variables_of
from trisat._drivers.job import Job
from trisat._drivers.options import new_options
from trisat._drivers.problem import Input
from trisat._formats.directives import factor_lines
from trisat._formats.nnf import nnf_pieces
from trisat._formats.output import Target, write_text
from trisat._queries.circuit.weighing import WeightedCircuit
from trisat._queries.counter.semiring import Tracing
from trisat._queries.model_count import count_in
from trisat._queries.weighted import declaring


def _arrays(circuit: Circuit) -> tuple[int, bytes, bytes, bytes]:
    words, literals, bounds = circuit.words, circuit.rows.literals, circuit.rows.bounds
    return (
        circuit.root,
        pickles.to_bytes(words),
        pickles.to_bytes(literals),
        pickles.to_bytes(bounds),
    )


@attrs.frozen(repr=False)
class Ddnnf:
    """A decision-DNNF on `variables`, as `to_ddnnf` makes it.

    It is a circuit in which the sides of an AND share no variable, and those of an OR disagree on
    one. So each method makes a linear number of sums and products, on integers that may be long.
    `weights` are as for `trisat.weighted_count`.
    Two are equal if they are the same circuit, which equivalent formulas need not give.

    >>> circuit = to_ddnnf([[1, 2], [-2, 3]])
    >>> circuit.variables, circuit.count()
    ((1, 2, 3), 4)
    """

    _PICKLE_VERSIONS: ClassVar = (1,)
    variables: tuple[int, ...]
    _circuit: Circuit = attrs.field(eq=_arrays)
    _is_projected: bool
    # The file's own.
    _weights: tuple[tuple[int, Fraction], ...]

    def count(self, assumptions: Iterable[int] = ()) -> int:
        """The number of models in which all `assumptions` hold.

        >>> to_ddnnf([[1, 2], [-2, 3]]).count([-1])
        1
        """
        return int(self._weighted({}, assumptions).count())

    def weighted_count(
        self, weights: Weights | None = None, assumptions: Iterable[int] = ()
    ) -> Fraction:
        """The weight of the models in which all `assumptions` hold.

        >>> to_ddnnf([[1, 2]]).weighted_count({1: 0.3, -1: 0.7, 2: 0.5, -2: 0.5})
        Fraction(13, 20)
        """
        return self._weighted(weights, assumptions).count()

    def marginals(
        self, weights: Weights | None = None, assumptions: Iterable[int] = ()
    ) -> dict[int, Fraction]:
        """For each variable, the probability that it is true in a `sample`.

        >>> to_ddnnf([[1, 2]]).marginals()
        {1: Fraction(2, 3), 2: Fraction(2, 3)}
        """
        marginals = self._weighted(weights, assumptions).marginals()
        return dict(zip(self.variables, marginals, strict=True))

    def sample(
        self,
        n: int,
        *,
        weights: Weights | None = None,
        assumptions: Iterable[int] = (),
        seed: int = 0,
    ) -> list[list[int]]:
        """As `trisat.sample`, on its own `variables`. After one pass, each costs O(variables).

        >>> to_ddnnf([[1, 2], [-2, 3]]).sample(2, assumptions=[-1])
        [[-1, 2, 3], [-1, 2, 3]]
        """
        n, seed, names = check_sample_size(n), new_options(seed=seed).seed, list(self.variables)
        sampler = self._weighted(weights, assumptions).sampler(seed)
        return [sampler.draw(names) for _ in range(n)]

    def write(self, target: Target) -> None:
        """Write c2d's .nnf format, to a path or an open file, as `write_dimacs` would.

        >>> import sys
        >>> to_ddnnf([[1], [-2]]).write(sys.stdout)
        nnf 3 2 2
        L 1
        L -2
        A 2 0 1
        """
        write_text(nnf_pieces(self._circuit, list(self.variables)), target)

    def _weighted(self, weights: Weights | None, assumptions: Iterable[int]) -> WeightedCircuit:
        """An assumption gives its negation the weight 0."""
        checked = dict(self._weights) if weights is None else check_weights(weights)
        assumed, own = check_literals(assumptions, "the assumptions"), set(self.variables)
        if self._is_projected and (hidden := [x for x in assumed if abs(x) not in own]):
            raise InputError(f"the assumption {hidden[0]} is outside the circuit's projection")
        checked |= {-literal: Fraction(0) for literal in assumed}
        # A variable that the formula lacks is free, so its weights only make a factor.
        others = [] if self._is_projected else [v for v in variables_of(checked) if v not in own]
        factor = product(Fraction(sum(pair_of(checked, v))) for v in others)
        return WeightedCircuit(self._circuit, list(self.variables), checked, factor)

    def __repr__(self) -> str:
        return f"<Ddnnf of {self._circuit.size()} nodes on {len(self.variables)} variables>"

    def __reduce__(self) -> pickles.Reduced:
        weights = [(x, *map(hex, weight.as_integer_ratio())) for x, weight in self._weights]
        state = self.variables, _arrays(self._circuit), self._is_projected, weights
        return pickles.reduce("trisat.Ddnnf", 1, state)

    @classmethod
    def _restore(cls, version: int, state: Any) -> Ddnnf:
        variables, (root, *arrays), is_projected, weights = state
        circuit = Circuit()
        circuit.root, vectors = root, (circuit.words, circuit.rows.literals, circuit.rows.bounds)
        for vector, data in zip(vectors, arrays, strict=True):
            pickles.load_bytes(vector, data)
        fractions = tuple((x, Fraction(int(p, 16), int(q, 16))) for x, p, q in weights)
        return cls(variables, circuit, is_projected, fractions)


def to_ddnnf(
    x: Input,
    *,
    project: Iterable[int] | None = None,
    variables: Iterable[int] | int | None = None,
    timeout: float | None = None,
    memory: float | None = None,
) -> Ddnnf:
    """Compile `x`, or its projection, to a circuit with the same models. The options are `count`'s.

    It is the search of `count`, with every step kept and no projected variable eliminated. So it
    may take far longer. The circuit remembers the weights of a `Cnf`'s file.

    >>> to_ddnnf([[1, 2], [-2, 3]], project=[1, 3]).count()
    3
    """
    project = None if project is None else check_variables(project, "the projection")
    job = new_job(x, new_options(timeout=timeout, memory=memory), project, variables)
    with job.monitor.budget:
        warn_of_factor(x, project)
        return job_ddnnf(job, weights_for(x, None))


def warn_of_factor(x: Input, project: list[int] | None) -> None:
    if factor_lines(x, project):
        message = "MUST MULTIPLY BY is ignored, because a circuit holds only the models"
        warnings.warn(message, InputWarning, stacklevel=3)


def job_ddnnf(job: Job, weights: dict[int, Fraction]) -> Ddnnf:
    problem = declaring(job.problem, weights)
    names = problem.model_names()
    inner = problem.numbering.inner_literals(names)
    root, tracing = count_in(lambda _: Tracing(inner), job, keeps_projection=True)
    is_projected = problem.projection is not None
    return Ddnnf(tuple(names), tracing.circuit(root), is_projected, tuple(sorted(weights.items())))
