"""Propositional formulas: write them in words, and get proofs and counterexamples back.

>>> is_tautology("p -> q -> p")
True
>>> counterexample("(rain -> wet) & wet -> rain")
{'rain': False, 'wet': True}

Each function takes a `Formula` or its text.
"""

from trisat.logic._definitional import definitional_cnf
from trisat.logic._encoding import Encoding
from trisat.logic._equivalent import to_cnf, to_dnf
from trisat.logic._explanations import backbone, mus
from trisat.logic._formula import (
    FALSE,
    TRUE,
    And,
    AtLeast,
    AtMost,
    Atom,
    Constant,
    Exactly,
    Formula,
    Iff,
    Implies,
    Not,
    Or,
    Xor,
)
from trisat.logic._parser import parse
from trisat.logic._questions import (
    count,
    counterexample,
    entails,
    equivalent,
    is_satisfiable,
    is_tautology,
    models,
    sample,
    satisfy,
)
from trisat.logic._rewriting import fold_constants, push_negations, to_nnf
from trisat.logic._sympy import from_sympy, to_sympy

__all__ = [
    "FALSE",
    "TRUE",
    "And",
    "AtLeast",
    "AtMost",
    "Atom",
    "Constant",
    "Encoding",
    "Exactly",
    "Formula",
    "Iff",
    "Implies",
    "Not",
    "Or",
    "Xor",
    "backbone",
    "count",
    "counterexample",
    "definitional_cnf",
    "entails",
    "equivalent",
    "fold_constants",
    "from_sympy",
    "is_satisfiable",
    "is_tautology",
    "models",
    "mus",
    "parse",
    "push_negations",
    "sample",
    "satisfy",
    "to_cnf",
    "to_dnf",
    "to_nnf",
    "to_sympy",
]
