"""The winner's offsets: their proof, windows, conflicts and tolerances."""
