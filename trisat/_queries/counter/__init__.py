"""The exact model counter: simplify, order the variables, then split into cached components."""
