"""Checks on the foundation: the rules, the plan, and the joint under load."""
