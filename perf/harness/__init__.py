"""What the benchmarks share. The measuring itself is that of `trisat compare`."""
