"""Literals, packed clauses, the two interfaces, budgets, results and errors."""
