"""Installing and checking a line: gap and sag, jacks, strain gauges."""
