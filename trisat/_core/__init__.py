"""Literals, packed clauses, the `ClauseSet` interface, limits, results and errors."""
