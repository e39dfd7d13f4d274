"""The algorithms, each written once against an interface."""
