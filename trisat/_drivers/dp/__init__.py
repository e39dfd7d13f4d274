"""Davis–Putnam elimination: its loop, its choices of variable, and the search for good orders."""
