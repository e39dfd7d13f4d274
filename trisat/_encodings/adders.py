"""A linear constraint whose trie is too large, as binary adders (Warners; Eén and Sörensson).

Its size follows the bits of the weights, but unit propagation finds less than follows.
"""

from __future__ import annotations

from collections import defaultdict, deque

from trisat._core.budget import current_budget
from trisat._encodings.encoder import Encoder
from trisat._trie.thresholds import Sum


def encode_adders(terms: Sum, encoder: Encoder) -> None:
    bits = _binary_sum(terms, encoder)
    if terms.most < terms.total:
        _assert_at_most(bits, terms.most, encoder)
    if terms.least > 0:
        all_ones = (1 << len(bits)) - 1
        _assert_at_most([-bit for bit in bits], all_ones - terms.least, encoder)


def _binary_sum(terms: Sum, encoder: Encoder) -> list[int]:
    """A literal for each bit of the sum, the lowest first."""
    columns: defaultdict[int, deque[int]] = defaultdict(deque)
    for literal, weight in zip(terms.literals, terms.weights, strict=True):
        current_budget().tick(8 * weight.bit_length())
        for place in range(weight.bit_length()):
            if weight >> place & 1:
                columns[place].append(literal)
    bits: list[int] = []
    while columns:
        column = columns.pop(len(bits), deque())
        while len(column) > 1:
            inputs = [column.popleft() for _ in range(min(3, len(column)))]
            column.append(encoder.xor_gate(inputs))
            columns[len(bits) + 1].append(encoder.carry_gate(inputs))
        bits.append(column[0] if column else encoder.xor_gate([]))
    return bits


def _assert_at_most(bits: list[int], bound: int, encoder: Encoder) -> None:
    """A number is too large if it has a 1 where the bound has a 0, and all the 1s above that."""
    ones: list[int] = []
    for place in reversed(range(len(bits))):
        current_budget().tick(len(ones))
        if bound >> place & 1:
            ones.append(-bits[place])
        else:
            encoder.assertions.add([*ones, -bits[place]])
