"""The memory of cdcl over ten minutes. It runs only when it is named."""

from trisat import families
from trisat.compare._instances import new_instance

IS_SEPARATE = True


def measure(lab):
    endless = (
        new_instance("random/700", families.random_ksat(700, 3150)),
        new_instance("ramsey/4-5-25", families.ramsey(4, 5, 25)),
    )
    limit = lab.pick(600, 1)
    return lab.run(lab.search(x, "cdcl/trie-index", limit=limit, traced=True) for x in endless)


def report(records, page):
    page.memory_over_time(records, f"cdcl is level over {records[0]['timeout']:g} s")
