"""Records as tables, plots and files."""
