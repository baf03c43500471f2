"""How responses follow the variables."""
