"""The local optimiser: linear programmes on the margins, successive where those are curved."""
