"""Spreading work over processes: a Dask cluster of our own on loopback, or the user's."""
