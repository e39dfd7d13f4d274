"""The memory of a long dpll run, which should follow the live tries and not the decisions."""

from trisat import families
from trisat.compare._instances import new_instance


def measure(lab):
    endless = (
        new_instance("pigeonhole/14", families.pigeonhole(14)),
        new_instance("random/400", families.random_ksat(400, 1800)),
    )
    limit = lab.pick(20, 1)
    return lab.run(lab.search(x, "dpll/trie", limit=limit, traced=True) for x in endless)


def report(records, page):
    page.memory_over_time(records, "dpll on trie is flat")
