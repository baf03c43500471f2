"""Whirling: `shaftline whirl`, and its section of the report."""
