"""Truth tables: the oracle of the property tests. It shares no code with trisat."""

from itertools import product


def variables_of(clauses):
    return sorted({abs(literal) for clause in clauses for literal in clause})


def satisfies(literals, clauses):
    true = set(literals)
    return all(not true.isdisjoint(clause) for clause in clauses)


def valuations(variables):
    return product(*[(v, -v) for v in variables])


def all_models(clauses, variables=None):
    """The set of models, each a tuple of literals in the order of `variables`."""
    clauses = list(clauses)
    variables = variables_of(clauses) if variables is None else variables
    return {model for model in valuations(variables) if satisfies(model, clauses)}


def is_satisfiable(clauses):
    clauses = list(clauses)
    return any(satisfies(model, clauses) for model in valuations(variables_of(clauses)))


def projected(models, variables):
    kept = set(variables)
    return {tuple(literal for literal in model if abs(literal) in kept) for model in models}
