"""`shaftline run`: its plan, its stages, and the output folder that they fill."""
