"""The algorithms by name, the options that choose among them, and the problem that they take."""
