"""Checks on input that span several sections of a study."""
