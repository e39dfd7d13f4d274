"""Where tasks run: in this process, in its children, on an executor or on a Dask cluster."""
