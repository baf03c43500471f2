"""Installing a line, and checking it as built."""
