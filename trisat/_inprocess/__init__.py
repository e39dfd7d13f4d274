"""Simplification before and during search, with one file for each technique."""
