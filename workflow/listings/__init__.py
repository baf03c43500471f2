"""Results as headed tables and in words, the same in the terminal and in the report."""
