"""The validated study, format 1. Keys carry their units, as in the file."""
