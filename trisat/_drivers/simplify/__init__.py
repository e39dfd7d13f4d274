"""Simplification before search: units, subsumption, strengthening and variable elimination."""
