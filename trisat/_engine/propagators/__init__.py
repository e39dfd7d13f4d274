"""Cursors on a clause set: assign, propagate, explain, learn, undo."""
