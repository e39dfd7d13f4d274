"""Symbolic elimination: `dp` on shared tries, in variable orders that it searches for."""
