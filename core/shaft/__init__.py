"""The shaft as a beam, in one plane."""
