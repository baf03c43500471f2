"""Example studies: data only."""
