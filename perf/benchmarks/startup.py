"""The time of trisat solve on a tiny file, against importing attrs."""

from harness.figures import by_problem, ratio
from harness.tasks import python_command, trisat_command

from trisat import Cnf

OURS, PEER = "trisat solve", "import attrs"


def measure(lab):
    tiny = lab.file("tiny", Cnf([[1, 2, 3], [-1, 2], [-2, 3], [-3, -1]]))
    cells = [
        lab.cell("start-up", OURS, trisat_command("solve", tiny), expected="SAT"),
        lab.cell("start-up", PEER, python_command("-c", PEER)),
        lab.cell("start-up", "the bare interpreter", python_command("-c", "pass")),
    ]
    return lab.run(cells, alone=True)


def report(records, page):
    page.times("Whole commands", by_problem(records), [(OURS, PEER)])
    page.at_most(f"{OURS} ÷ {PEER}", ratio(*records[:2]), 3)
