"""The generated problems on which the structures are studied, and their replays."""

import functools

from trisat import families
from trisat.compare._instances import new_instance

_QUASIGROUPS = ((1, 7), (3, 8), (5, 11), (6, 10), (7, 11))


@functools.cache
def specimens(quick):
    if quick:
        return [new_instance("pigeonhole/5", families.pigeonhole(5))]
    return [
        *(
            new_instance(f"quasigroup/QG{k}.{n}", families.quasigroup(k, n))
            for k, n in _QUASIGROUPS
        ),
        new_instance("pigeonhole/7", families.pigeonhole(7)),
        new_instance("queens/9", families.queens(9)),
        new_instance("random/100", families.random_ksat(100, 430)),
    ]


def steps(lab):
    return lab.pick(600, 100)


def replays(lab, structures):
    return [
        lab.search(instance, f"replay/{name}", every=True, steps=steps(lab))
        for instance in specimens(lab.quick)
        for name in structures
    ]
