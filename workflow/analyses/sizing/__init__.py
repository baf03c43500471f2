"""First sizes from power and speed."""
