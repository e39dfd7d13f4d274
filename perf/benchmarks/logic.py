"""Formulas: adder equivalence against SymPy, and how conversion to clauses scales."""

from harness.figures import by_problem, ratio
from harness.tasks import Call

from trisat.compare._timing.task import OK
from trisat.logic import FALSE, And, Atom, Iff, Not, Or, definitional_cnf, is_satisfiable, to_sympy

NEEDS = ("sympy",)


def _inputs(width):
    return [Atom(f"x{i}") for i in range(width)], [Atom(f"y{i}") for i in range(width)]


def _ripple(xs, ys):
    carry, bits = FALSE, []
    for x, y in zip(xs, ys, strict=True):
        bits.append(x ^ y ^ carry)
        carry = x & y | carry & (x ^ y)
    return [*bits, carry]


def _lookahead(xs, ys):
    def carry(i):
        return Or(*[And(xs[j], ys[j], *map(Or, xs[j + 1 : i], ys[j + 1 : i])) for j in range(i)])

    return [*[xs[i] ^ ys[i] ^ carry(i) for i in range(len(xs))], carry(len(xs))]


def adders_differ(solver, width):
    """The clock starts at a formula of the solver's own, so each pays for its own clauses."""
    xs, ys = _inputs(width)
    formula, ask = Not(And(*map(Iff, _ripple(xs, ys), _lookahead(xs, ys)))), is_satisfiable
    if solver == "sympy":
        from sympy import satisfiable
        from sympy.core.cache import clear_cache

        formula, ask = to_sympy(formula), satisfiable
        clear_cache()
    return lambda: {"answer": "SAT" if ask(formula) else "UNSAT"}


def conversion(width):
    formula = Or(*_ripple(*_inputs(width)))
    return lambda: definitional_cnf(formula)


def measure(lab):
    def adder(solver, width):
        task = Call(adders_differ, (solver, width), (solver, 1))
        return lab.cell(f"{width} bits", solver, task, expected="UNSAT", part="adders", width=width)

    widths = lab.pick((*range(1, 9), 10, 12, 16, 24, 32, 48, 64), (2,))
    theirs = lab.climb([[adder("sympy", width) for width in widths]])
    cells = [adder("trisat", record["width"]) for record in theirs]
    for width in lab.pick((1000, 10_000), (50, 500)):
        task = Call(conversion, (width,), (2,))
        cells.append(lab.cell(f"an adder of {width:,} bits", "definitional_cnf", task, cold=True))
    return theirs + lab.run(cells)


def report(records, page):
    rows = by_problem(records, part="adders")
    note = "SymPy's satisfiable runs with its defaults. Both pay for their conversion to clauses."
    page.times("Ripple carry against carry lookahead", rows, [("sympy", "trisat")], note)
    page.times("Conversion", by_problem(records[-2:]))
    ended = [problem for problem, row in rows.items() if row["sympy"]["outcome"] == OK]
    widest = (ended or list(rows))[-1]
    text = f"at {widest}, the widest that SymPy ends in {records[0]['timeout']:g} s, SymPy ÷ trisat"
    page.at_least(text, ratio(rows[widest]["sympy"], rows[widest]["trisat"]), 20)
    page.at_most("conversion time for ten times the formula", ratio(records[-1], records[-2]), 15)
