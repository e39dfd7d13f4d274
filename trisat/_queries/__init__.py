"""Questions beyond yes or no: models, counts, primes, entailment and simplification."""
