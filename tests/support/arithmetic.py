"""Random constraints, and what arithmetic says that they mean. It shares no code with trisat."""

import operator
from typing import NamedTuple

from support import brute

RELATIONS = {"<=": operator.le, ">=": operator.ge, "=": operator.eq}


class Spec(NamedTuple):
    """For the relation "x", `bound` is the parity."""

    literals: list
    weights: list
    relation: str
    bound: int

    def holds(self, model):
        true = set(model)
        total = sum(w for x, w in zip(self.literals, self.weights, strict=True) if x in true)
        if self.relation == "x":
            return total % 2 == self.bound
        return RELATIONS[self.relation](total, self.bound)

    def lines(self):
        """In `p cnf+`."""
        if self.relation == "x":
            first = self.literals[0] if self.bound else -self.literals[0]
            return " ".join(map(str, ["x", first, *self.literals[1:], 0]))
        terms = " ".join(map("{}*{}".format, self.weights, self.literals))
        return f"w {terms} {self.relation} {self.bound}"


def any_spec(rng, count, shortest=0, relations=("<=", ">=", "=", "x")):
    length, relation = rng.randint(shortest, count + 2), rng.choice(relations)
    if rng.random() < 0.7:
        variables = rng.sample(range(1, count + 1), min(length, count))
    else:
        variables = rng.choices(range(1, count + 1), k=length)
    literals = [v * rng.choice((1, -1)) for v in variables]
    if relation == "x":
        return Spec(literals, [1] * len(literals), "x", rng.randrange(2))
    low, high = rng.choice([(1, 1), (1, 1), (-3, 3), (0, 9), (-(10**30), 10**30)])
    weights = [rng.randint(low, high) for _ in literals]
    bound = sum(w for w in weights if rng.random() < 0.5) + rng.choice([0, 0, 0, 1, -1, -20, 20])
    return Spec(literals, weights, relation, bound)


def models_of(specs, count, clauses=()):
    found = brute.all_models(clauses, range(1, count + 1))
    return {model for model in found if all(spec.holds(model) for spec in specs)}


def as_file(specs, count, clauses=()):
    lines = [*(" ".join(map(str, [*clause, 0])) for clause in clauses), *map(Spec.lines, specs)]
    return "\n".join([f"p cnf+ {count} {len(lines)}", *lines, ""])
