"""Conflict-driven clause learning: the search loop, and one module for each of its parts."""
