"""The steps of a proof, and their writers."""
