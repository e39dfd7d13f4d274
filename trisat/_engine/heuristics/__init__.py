"""The choice of the next decision."""
