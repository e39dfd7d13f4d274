"""Files, read and written: DIMACS, DRAT and DOT."""
