"""The trail, the propagators and heuristics, and the two searches: CDCL and chronological."""
