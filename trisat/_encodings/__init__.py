"""Constraints as clauses, with helper variables that the user never sees."""
