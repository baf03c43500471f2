"""How any result is shown: one table type, and blocks for the terminal and the report."""
