"""One search on many workers, by the guiding paths of Zhang, Bonacina and Hsiang's PSATO.

The `coordinator` hands each worker of a pool a path for a slice of time. The `worker` runs an
ordinary search on it until that pauses, and reports what it found and the path that is left.
`search` adds the reports up into the progress, and keeps that in a `checkpoint`.
"""
