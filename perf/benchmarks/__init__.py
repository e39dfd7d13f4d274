"""One module for each benchmark, which `run.py` finds by itself.

A module gives `measure(lab)`, which returns records, and `report(records, page)`, which needs
nothing else. `NEEDS` lists the packages that it imports, and "corpus". `IS_SEPARATE` keeps it out
of a full run unless it is named.
"""
