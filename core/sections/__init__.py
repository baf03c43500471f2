"""The frozen records of a study file, format 1. Keys carry their units, as in the file."""
