"""cdcl against the solvers written in Python, where MiniSat needs 0.1 to 20 s."""

from harness import corpus
from harness.figures import by_problem, mean_ratio

NEEDS = ("corpus", "cdclkit", "sympy")
CDCL, PEERS = "cdcl/trie-index", ("cdclkit", "sympy")


def measure(lab):
    rows, peers = corpus.moderate(lab), [f"peer/{name}" for name in PEERS]
    ours = corpus.searches(lab, rows, [CDCL])
    return lab.run(ours + corpus.searches(lab, rows, peers, limit=lab.peer_limit))


def report(records, page):
    rows = by_problem(records)
    page.times("Time, loading included", rows, [(peer, CDCL) for peer in PEERS])
    for peer in PEERS:
        page.at_least(f"{peer} ÷ cdcl, geometric mean,", mean_ratio(rows, peer, CDCL), 20)
