"""`solve`, `count`, `models` and `Solver`: check the options, renumber, run here or in parallel."""
