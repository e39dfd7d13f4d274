"""The checks behind `trisat.testing`."""
