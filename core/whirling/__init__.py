"""Lateral vibration of the turning shaft: natural frequencies and critical speeds."""
