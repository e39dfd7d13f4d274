"""Peak memory on the largest corpus file, against MiniSat and Kissat."""

from harness import corpus
from harness.figures import amount, exactly
from harness.tasks import python_command

from trisat.compare._report.tables import megabytes

NEEDS = ("corpus", "pysat")
# The leanest way to run a peer from Python, and so the one that the target is held to.
_LEAN = """
from pysat.solvers import Solver
solver = Solver(name="{}")
for line in open(sys.argv[1]):
    if line[0] not in "cp":
        solver.add_clause([int(word) for word in line.split()[:-1]])
found = solver.solve()
"""
# Each is a whole process, so that its imports count too.
_SCRIPTS = {
    "the bare interpreter": "",
    "cdcl/trie-index": """
import trisat
found = trisat.solve(trisat.read_dimacs(sys.argv[1]), algorithm="cdcl").satisfiable
""",
    **{f"{name}, fed line by line": _LEAN.format(name) for name in ("minisat22", "kissat")},
    "minisat22, from PySAT's CNF": """
from pysat.formula import CNF
from pysat.solvers import Solver
found = Solver(name="minisat22", bootstrap_with=CNF(from_file=sys.argv[1])).solve()
""",
}
_PROLOGUE = "import sys\nfound = None\n"
_EPILOGUE = """
if found is not None:
    print("s SATISFIABLE" if found else "s UNSATISFIABLE")
if sys.platform == "linux":
    print("peak", open("/proc/self/status").read().split("VmHWM:")[1].split()[0])
else:
    import resource
    print("peak", resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024)
"""


def measure(lab):
    rows = corpus.sample(lab, corpus.rows() + corpus.rows("competition.tsv"))
    row = max(rows, key=lambda row: int(row["clauses"]))
    path = lab.file("largest", corpus.instance(row["path"]).cnf)
    return lab.run(
        lab.cell(
            row["path"],
            name,
            python_command("-c", _PROLOGUE + script + _EPILOGUE, path),
            question="memory",
            expected=row["status"] if script else None,
            cold=True,
            once=True,
        )
        for name, script in _SCRIPTS.items()
    )


def report(records, page):
    bare, ours, *lean, usual = records

    def beyond(record):
        known = amount(record, "peak_mb").low and amount(bare, "peak_mb").low
        return record["peak_mb"] - bare["peak_mb"] if known else None

    rows = [[r["contender"], megabytes(r["peak_mb"]), megabytes(beyond(r))] for r in records]
    header = ["process", "peak MB", "beyond the bare interpreter"]
    page.table(f"Reading and solving {ours['problem']}", header, rows)
    text = "peak memory beyond the interpreter, cdcl ÷"
    for peer in lean:
        ratio = exactly(beyond(ours)) / exactly(beyond(peer))
        page.at_most(f"{text} {peer['contender']},", ratio, 3)
    page.figure(f"{text} {usual['contender']}", exactly(beyond(ours)) / exactly(beyond(usual)))
