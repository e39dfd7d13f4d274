"""Seeded formulas of 50 to 300 variables that take a search some hundreds of conflicts."""

from itertools import chain, combinations, product

from support.strategies import random_formula


def any_formula(rng, small=False):
    """About half have a model. A `small` one suits the drivers that do not learn."""
    clauses = rng.choice([uniform, circuit, parities, products])(rng, small)
    if rng.random() < 0.2:
        clauses += rng.choices(clauses, k=5) + [[*clause, *clause[:1]] for clause in clauses[:3]]
        clauses += [[1, -1, 2], [*clauses[0], 50]]
    rng.shuffle(clauses)
    return clauses


def uniform(rng, small):
    """Random clauses, at about the ratio where models run out."""
    lengths, ratio, most = rng.choice([((3,), 4.26, 130), ((2, 3, 3, 3, 4), 3.5, 220)])
    count = rng.randint(50, 60 if small else most)
    return random_formula(
        rng.random(), count, int(count * ratio * rng.uniform(0.93, 1.07)), lengths
    )


def circuit(rng, small):
    """A miter of two copies of a circuit. Half of the time, one gate of the second is changed."""
    inputs, size = rng.randint(8, 14), rng.randint(22, 25 if small else 130)
    gates = [
        (rng.choice("&^^?"), _signed(rng, rng.sample(range(1, top + 1)[-20:], 3)))
        for top in range(inputs, inputs + size)
    ]
    other = gates.copy()
    if rng.random() < 0.5:
        place = rng.randrange(size)
        other[place] = ("&", [-x for x in gates[place][1]])

    def twin(x):
        return x if abs(x) <= inputs else x + size if x > 0 else x - size

    clauses = []
    for out, (kind, pins), (twin_kind, twin_pins) in zip(
        range(inputs + 1, inputs + size + 1), gates, other, strict=True
    ):
        clauses += gate(kind, out, *pins) + gate(twin_kind, twin(out), *map(twin, twin_pins))
    differences = range(inputs + 2 * size + 1, inputs + 2 * size + 5)
    for out, difference in enumerate(differences, inputs + size - 3):
        clauses += xor([out, twin(out), difference], 0)
    return [*clauses, list(differences)]


def parities(rng, small):
    """XORs of nearby variables, and a few clauses that tie distant ones together."""
    count = rng.randint(50, 55 if small else 300)
    width = rng.randint(8, 16)
    clauses = random_formula(rng.random(), count, rng.randint(0, count // 3))
    for start in range(1, count - 3):
        if rng.random() < 0.9:
            nearby = range(start + 1, min(start + width, count + 1))
            clauses += xor([start, *rng.sample(nearby, rng.choice((2, 2, 3)))], rng.randrange(2))
    for _ in range(rng.randint(count // 20, count // 8)):
        start = rng.randint(1, count - width)
        clauses += xor(rng.sample(range(start, start + width), 3), rng.randrange(2))
    return clauses


def products(rng, small):
    """Random clauses, and products of sets of clauses, which share prefixes and suffixes."""
    count = rng.randint(50, 55 if small else 110)
    clauses = random_formula(rng.random(), count, int(count * rng.uniform(3.0, 3.8)))
    enough = len(clauses) * 3
    while len(clauses) < enough:
        # For each factor, the number of its clauses and their length.
        shape = rng.choice(
            [
                [(1, 4), (16, 1)],
                [(1, 3), (16, 2)],
                [(5, 1), (9, 2)],
                [(5, 1), (5, 1), (5, 1)],
                [(5, 1), (1, 2), (8, 1)],
                [(14, 3), (14, 3)],
            ]
        )
        variables = rng.sample(range(1, count + 1), count)
        factors = [
            [_signed(rng, rng.sample(variables[i :: len(shape)], length)) for _ in range(size)]
            for i, (size, length) in enumerate(shape)
        ]
        # A few are missing, so that a node must not stand for more than there is.
        clauses += [[*chain(*parts)] for parts in product(*factors) if rng.random() < 0.99]
    return clauses


def _signed(rng, variables):
    return [rng.choice((v, -v)) for v in variables]


def gate(kind, out, a, b, c):
    if kind == "&":
        return [[-out, a], [-out, b], [out, -a, -b]]
    if kind == "^":
        return xor([out, a, b], 0)
    return [[-a, -b, out], [-a, b, -out], [a, -c, out], [a, c, -out]]


def xor(literals, parity):
    return [
        [-x if bit else x for x, bit in zip(literals, bits, strict=True)]
        for bits in product((0, 1), repeat=len(literals))
        if sum(bits) % 2 != parity
    ]


def mutilated_chessboard(side, is_mutilated=True):
    """Dominoes cover a square board exactly, which has lost two opposite corners."""
    cells = [(x, y) for x in range(side) for y in range(side)]
    covering = {cell: [] for cell in (cells[1:-1] if is_mutilated else cells)}
    pairs = [((x, y), other) for x, y in covering for other in ((x + 1, y), (x, y + 1))]
    for domino, pair in enumerate((pair for pair in pairs if pair[1] in covering), 1):
        for cell in pair:
            covering[cell].append(domino)
    at_most_one = [[-a, -b] for some in covering.values() for a, b in combinations(some, 2)]
    return [*covering.values(), *at_most_one]
