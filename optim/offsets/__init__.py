"""The best offsets of a fixed geometry, and the least move that gives a margin."""
