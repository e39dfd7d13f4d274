"""solve and count on generated problems that played no part in tuning, against the best peers.

Never tune on these. Where that cannot be helped, change the seed and the sizes afterwards.
"""

import random

from harness.figures import by_problem
from harness.lab import newest_peer
from harness.tasks import Call

from benchmarks.counting import by_ganak, by_trisat
from trisat import Cnf, families
from trisat.compare._instances import new_instance
from trisat.compare._verdicts import grouped

NEEDS = ("cnfgen", "pysat", "pyganak")
_SEED = 20261224
# The words of cnfgen's command line.
_SOLVED = (
    *("vdw 35 4 4", "kcolor 3 gnm 400 930", "kcolor 5 gnm 70 560", "kclique 9 gnp 90 0.5"),
    *("domset 9 gnm 50 130", "ram 3 6 17", "ram 4 4 17", "vdw 76 3 3 4", "vdw 170 5 5"),
    *("ptn 5000", "subsetcard 24", "stone 12 pyramid 9", "ec gnd 40 4", "cpls 4 8 8"),
    *("iso gnd 24 3", "tiling grid 16 16", "randkcnf 4 80 800", "randkcnf 5 50 1060"),
    *("randkcnf 3 400 1640", "op 14 -T xor 2"),
)
_COUNTED = (
    *("kcolor 3 grid 8 8", "kcolor 4 gnm 30 60", "matching grid 10 10", "kclique 5 gnp 40 0.5"),
    *("randkcnf 3 60 150", "randkcnf 3 100 360", "randkcnf 2 250 200", "vdw 24 4 4"),
    *("php 8 9 --functional", "ram 3 4 7", "tseitin zero grid 8 12", "ptn 150"),
)


def generated(words):
    from cnfgen.clitools import cnfgen

    random.seed(_SEED)
    formula = cnfgen(["cnfgen", "--seed", str(_SEED), *words.split()], mode="formula")
    return families.shuffle(Cnf(formula.clauses(), formula.number_of_variables()), _SEED)


def measure(lab):
    keywords, cells = {"once": True, "limit": lab.peer_limit}, []
    solvers = "auto", *(f"peer/{newest_peer(line)}" for line in ("kissat", "cadical"))
    for words in lab.pick(_SOLVED, _SOLVED[:1]):
        instance = new_instance(words, generated(words))
        cells += [lab.search(instance, who, part="solved", **keywords) for who in solvers]
    for words in lab.pick(_COUNTED, ["kcolor 3 grid 3 3"]):
        cnf = generated(words)
        for who, setup in (("auto", by_trisat), ("Ganak", by_ganak)):
            task = Call(setup, (cnf, {}), (Cnf([[1, 2, 3], [-1, 4]]), {}))
            cells.append(lab.cell(words, who, task, part="counted", question="count", **keywords))
    return lab.run(cells)


def report(records, page):
    for part, members in grouped(records, "part").items():
        page.standings(f"problems {part}", members, "auto")
        page.times(f"Time on the problems {part}", by_problem(members))
