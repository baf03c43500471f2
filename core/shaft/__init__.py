"""The shaft as a beam on its bearings, in both planes."""
