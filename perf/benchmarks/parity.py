"""The default solver against CryptoMiniSat and Kissat, on XORs that are written as clauses."""

from harness import corpus
from harness.figures import by_problem
from harness.lab import newest_peer

NEEDS = ("corpus", "pysat", "pycryptosat")
_FAMILIES = (
    *("chew-heule", "mod2", "parity", "pmg"),
    *("tseitin-grid", "urquhart", "xor-chain", "xor-misc"),
)


def measure(lab):
    rows = [r for name in _FAMILIES for r in corpus.rows("competition.tsv", f"competition/{name}")]
    contenders = ["auto", "peer/cryptosat", f"peer/{newest_peer('kissat')}"]
    cells = []
    for row in corpus.sample(lab, rows):
        known = row["status"] or None
        cells += corpus.searches(lab, [row], contenders, limit=lab.peer_limit, expected=known)
    return lab.run(cells)


def report(records, page):
    page.standings("parity files", records, "auto")
    page.times("Time, loading included", by_problem(records))
