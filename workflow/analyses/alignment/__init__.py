"""The shaft on its bearings: the line, its reactions and its curves."""
