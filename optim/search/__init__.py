"""The Optuna search: a driver that proposes and stores trials, and workers that make them."""
