"""Generators of benchmark problems. The same arguments always give the same `Cnf`.

A bad argument raises `UsageError`. A problem of more than 200 million literals raises
`SizeLimitError` before any of it is made. Each costs O(literals).

>>> from trisat import families
>>> families.pigeonhole(1)
Cnf([[1], [2], [-1, -2]], variable_count=2)
"""

from trisat.families._classics import pigeonhole, queens, ramsey
from trisat.families._quasigroups import quasigroup
from trisat.families._seeded import random_ksat, shuffle, tseitin

__all__ = ["pigeonhole", "quasigroup", "queens", "ramsey", "random_ksat", "shuffle", "tseitin"]
