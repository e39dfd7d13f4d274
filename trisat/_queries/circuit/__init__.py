"""Questions to a circuit, each in a pass or two over its nodes."""
