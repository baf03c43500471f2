"""A whole study, solved and judged."""
