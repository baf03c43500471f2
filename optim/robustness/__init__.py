"""The worst case over the tolerances, and the chance that the built line passes."""
