"""Reading three-literal clauses and building their trie, against PySAT only reading them."""

from harness.figures import amount, ratio
from harness.tasks import Call

from trisat import Trie, families, read_dimacs
from trisat.compare._report.tables import megabytes, time_taken

NEEDS = ("pysat",)


def build_trie(path):
    return lambda: Trie.from_clauses(read_dimacs(path))


def read_by_pysat(path):
    from pysat.formula import CNF

    return lambda: CNF(from_file=path)


def measure(lab):
    tiny, cells = lab.file("ten", families.random_ksat(5, 10)), []
    for count in lab.pick((100_000, 1_000_000), (2000, 20_000)):
        path = lab.file(count, families.random_ksat(round(count / 4.26), count))
        for name, setup in (("trisat", build_trie), ("PySAT", read_by_pysat)):
            cells.append(
                lab.cell(f"{count:,} clauses", name, Call(setup, (path,), (tiny,)), cold=True)
            )
    return lab.run(cells)


def report(records, page):
    rows = [
        [r["problem"], r["contender"], time_taken(r), megabytes(r["added_mb"])] for r in records
    ]
    page.table("From a file", ["problem", "reader", "time", "peak MB added"], rows, words=2)
    small, _, ours, pysat = records
    page.at_most(f"{ours['problem']}: time, trisat ÷ PySAT,", ratio(ours, pysat), 1)
    memory = amount(ours, "added_mb") / amount(pysat, "added_mb")
    page.at_most(f"{ours['problem']}: peak memory, trisat ÷ PySAT,", memory, 1)
    page.at_most("time for ten times the clauses", ratio(ours, small), 15)
