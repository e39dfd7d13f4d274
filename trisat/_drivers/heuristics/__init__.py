"""The choice of the next guess."""
