"""The default solver on Urquhart, Tseitin and pigeonhole formulas, in units of H."""

from harness import corpus
from harness.figures import largest, ratio
from harness.lab import newest_peer
from harness.tasks import trisat_command

from trisat import families
from trisat.compare._instances import new_instance
from trisat.compare._report.tables import time_taken
from trisat.compare._verdicts import grouped

NEEDS = ("pysat",)
TARGETS = {"Urquhart": 0.5, "Tseitin": 1, "pigeonhole": 5}


def measure(lab):
    holes, vertices, seeds = lab.pick((20, 200, (1, 2, 3)), (6, 12, (1,)))
    files = []
    for seed in seeds:
        tseitin = families.shuffle(families.tseitin(vertices, seed), seed)
        pigeons = families.shuffle(families.pigeonhole(holes), seed)
        for family, size, cnf in (("Tseitin", vertices, tseitin), ("pigeonhole", holes, pigeons)):
            name = f"{family} {size}, shuffle {seed}"
            files.append((family, name, lab.file(name, cnf)))
    if corpus.is_present():
        rows = corpus.rows(family="urquhart")[: lab.pick(None, 1)]
        files += [("Urquhart", row["path"], str(corpus.FOLDER / row["path"])) for row in rows]
    unit = lab.pick(9, 7)
    yardstick = new_instance(f"pigeonhole/{unit}", families.pigeonhole(unit))
    # H divides every figure here, so it gets all its processes, although it is long.
    h = lab.search(yardstick, "peer/minisat22", cold=True, part="H")
    known = {"part": "target", "expected": "UNSAT"}
    commands = [
        lab.cell(name, "trisat solve", trisat_command("solve", path), family=family, **known)
        for family, name, path in files
    ]
    return lab.run([h, *commands]) + _growth(lab)


def _growth(lab):
    def ladder(contender, limit):
        for holes in lab.pick((8, 9, 10, 12, 15, 20, 25, 30), (4, 6)):
            cnf = families.shuffle(families.pigeonhole(holes), 1)
            instance = new_instance(f"shuffled pigeonhole/{holes}", cnf)
            known = {"part": "growth", "size": holes, "expected": "UNSAT"}
            yield lab.search(instance, contender, limit=limit, once=True, **known)

    kissat = f"peer/{newest_peer('kissat')}"
    return lab.climb([ladder("auto", lab.limit), ladder(kissat, lab.peer_limit)])


def report(records, page):
    parts = grouped(records, "part")
    (h,) = parts["H"]
    rows = [[r["problem"], time_taken(r), ratio(r, h)] for r in parts["target"]]
    note = f"H, MiniSat's time on {h['problem']}, is {time_taken(h)}. Start-up is included."
    page.table("The whole command trisat solve", ["problem", "time", "÷ H"], rows, note)
    page.ladders("Growth", parts["growth"], "The size is the number of holes.")
    for family, bound in TARGETS.items():
        own = [r for r in parts["target"] if r["family"] == family]
        text = (
            f"the slowest of {len(own)} {family} files ÷ H" if own else f"{family} (no corpus) ÷ H"
        )
        page.at_most(text, largest(ratio(r, h) for r in own), bound)
