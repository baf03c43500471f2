"""Which liner to choose."""
