"""Wear allowances, and the review of a service log."""
