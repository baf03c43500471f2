"""What is known of a chosen design: its optimality, windows, conflicts and tolerances."""
