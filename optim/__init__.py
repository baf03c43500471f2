"""Design space, scoring, exact offsets, sweep, search and sensitivity."""
