"""A run's best designs in the three models."""
