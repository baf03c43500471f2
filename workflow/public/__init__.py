"""Shaftline."""
