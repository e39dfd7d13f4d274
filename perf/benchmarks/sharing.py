"""What sharing buys: the shared trie against the plain one and the list."""

from harness import specimens
from harness.figures import amount, by_problem, geometric_mean

from trisat import families
from trisat.compare._instances import new_instance
from trisat.compare._report.tables import whole

_STRUCTURES = ("trie", "plain-trie", "list")
_COSTS = {"stored": "nodes", "visits": "visits", "search_seconds": "search time"}


def measure(lab):
    sizes = {
        families.pigeonhole: lab.pick((3, 4, 5, 6, 8, 11, 15, 20), (3,)),
        families.tseitin: lab.pick((8, 12, 16, 24, 32, 48, 80, 140), (8,)),
    }
    known = {"limit": min(lab.limit, 5), "once": True, "expected": "UNSAT"}
    ladders = []
    for make, own in sizes.items():
        rungs = {n: new_instance(f"{make.__name__}/{n}", make(n)) for n in own}
        for name in _STRUCTURES:
            ladders.append([lab.search(x, f"dp/{name}", size=n, **known) for n, x in rungs.items()])
    return lab.run(specimens.replays(lab, _STRUCTURES)) + lab.climb(ladders)


def report(records, page):
    replays = by_problem(records, algorithm="replay")

    def gain(row, column):
        return amount(row["replay/trie"], column) / amount(row["replay/plain-trie"], column)

    rows = [
        [problem, *(whole(r.get("stored")) for r in row.values()), *(gain(row, c) for c in _COSTS)]
        for problem, row in replays.items()
    ]
    header = ["problem", "trie nodes", "plain-trie nodes", "list literals", *_COSTS.values()]
    page.table("Splitting: the same work", header, rows, "The ratios are trie ÷ plain-trie.")
    for column, name in _COSTS.items():
        mean = geometric_mean(gain(row, column) for row in replays.values())
        page.figure(f"splitting: {name}, trie ÷ plain-trie, geometric mean", mean)
    note = "On each structure, dp drops subsumed clauses and chooses its own orders."
    page.ladders("Resolution", [r for r in records if r["algorithm"] == "dp"], note)
