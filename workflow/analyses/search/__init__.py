"""A run's sweep, trials and Pareto front."""
