"""Our quasigroup table beside the published one: all models, on a shortest positive clause."""

from harness.figures import amount, exactly, largest

from trisat import families
from trisat.compare._instances import new_instance
from trisat.compare._report.tables import time_taken, whole
from trisat.compare._timing.task import OK

# From McCune's 1994 report on ANL-DP, which quotes Zhang and Stickel for SATO-2 (tries) and LDPP′
# (lists): the models, and the branches of those three programs.
PUBLISHED = {
    (1, 7): (8, 388, 376, 389),
    (1, 8): (16, 100731, 102610, 101129),
    (2, 7): (14, 361, 340, 205),
    (2, 8): (2, 77158, 80245, 33835),
    (3, 8): (18, 1017, 1072, 573),
    (3, 9): (0, 39461, 48545, 24763),
    (4, 8): (0, 891, 925, 602),
    (4, 9): (178, 52939, 52826, 27479),
    (5, 9): (0, 14, 19, 15),
    (5, 10): (0, 37, 62, 38),
    (5, 11): (5, 112, 111, 125),
    (5, 12): (0, 369, 369, 369),
    (5, 13): (0, 9588, 10764, 12686),
    (6, 9): (4, 17, 24, 18),
    (6, 10): (0, 58, 150, 59),
    (6, 11): (0, 537, 519, 539),
    (6, 12): (0, 7306, 5728, 7288),
    (7, 9): (4, 7, 7, 8),
    (7, 10): (0, 39, 54, 40),
    (7, 11): (0, 291, 254, 294),
    (7, 12): (0, 1578, 1281, 1592),
    (7, 13): (64, 33946, 27988, 34726),
}


def measure(lab):
    cells = []
    for k, n in lab.pick(PUBLISHED, [(3, 8), (6, 9)]):
        instance = new_instance(f"QG{k}.{n}", families.quasigroup(k, n))
        models, *branches = PUBLISHED[k, n]
        known = {"expected_models": models, "branches": branches}
        cells.append(lab.search(instance, "trail/trie-index", every=True, once=True, **known))
    return lab.run(cells)


def report(records, page):
    ratios = [amount(r, "decisions") / exactly(max(r["branches"])) for r in records]
    header = ["problem", "models", "published", "decisions", "ANL-DP", "SATO-2", "LDPP′"]
    rows = [
        [
            *(r["problem"], whole(r.get("models")), whole(r["expected_models"])),
            *(whole(r.get("decisions")), *map(whole, r["branches"]), ratio, time_taken(r)),
        ]
        for r, ratio in zip(records, ratios, strict=True)
    ]
    note = "The three programs' columns are their published branches. A decision is one split."
    page.table("trail on trie-index", [*header, "ours ÷ highest", "time"], rows, note)
    right = sum(record["outcome"] == OK for record in records)
    page.target("the published model counts", f"{right} of {len(records)}", right == len(records))
    page.at_most("decisions ÷ the highest published figure, at worst,", largest(ratios), 3)
