"""One search on many workers, by the guiding paths of Zhang, Bonacina and Hsiang's PSATO.

The `coordinator` hands each worker of a crew a path for a slice of time. The `worker` searches it
with one of the `engines`, and reports what it found and the path that is left. The `ledger` adds
the reports up, and keeps them in a `checkpoint`.
"""
