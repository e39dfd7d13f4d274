"""Where symbolic elimination wins and loses: cnfgen's families, under dp, cdcl, auto and Kissat."""

from harness.lab import newest_peer

from trisat import families
from trisat.compare._instances import new_instance

NEEDS = ("cnfgen", "pysat")


def measure(lab):
    import cnfgen

    made = {
        "ordering": ((6, 12, 20, 30, 45), cnfgen.OrderingPrinciple),
        "parity": ((7, 11, 15, 21, 31), lambda n: cnfgen.CountingPrinciple(n, 2)),
        "mutilated chessboard": ((4, 8, 10, 14, 20), lambda n: cnfgen.MutilatedChessboard(n, n)),
        "clique colouring": (
            (6, 8, 10, 12, 14),
            lambda n: cnfgen.CliqueColoring(n, n // 2, n // 2 - 1),
        ),
    }
    solvers = "dp/trie", "cdcl/trie-index", "auto", f"peer/{newest_peer('kissat')}"
    known = {"limit": min(lab.peer_limit, 10), "once": True, "expected": "UNSAT"}
    ladders = []
    for family, (sizes, make) in made.items():
        rungs = {
            n: new_instance(f"{family}/{n}", families.shuffle(make(n).clauses(), 1))
            for n in sizes[: lab.pick(None, 1)]
        }
        ladders += [[lab.search(x, s, size=n, **known) for n, x in rungs.items()] for s in solvers]
    return lab.climb(ladders)


def report(records, page):
    page.ladders("Refutation", records, "All are shuffled.")
