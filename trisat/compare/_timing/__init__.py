"""Timing any task in worker processes, under limits. `perf/` uses it too."""
