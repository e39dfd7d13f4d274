"""Formulas that only a shared trie can hold or refute."""

from trisat import End, Nil, Tr


def parity(variables, odd=True):
    """The 2**(n - 1) clauses that say that an odd, or even, number of `variables` is true."""
    want_even, want_odd = Nil(), End()
    for v in sorted(variables, reverse=True):
        want_even, want_odd = Tr(v, want_even, want_odd, Nil()), Tr(v, want_odd, want_even, Nil())
    return want_odd if odd else want_even


def at_least(k, variables):
    """One clause for each way to leave out k - 1 of `variables`."""
    # needs[i] holds the clauses of i of the variables seen so far.
    needs = [End()] + [Nil()] * (len(variables) - k + 1)
    for v in sorted(variables, reverse=True):
        needs = [End()] + [Tr(v, needs[i - 1], Nil(), needs[i]) for i in range(1, len(needs))]
    return needs[-1]
