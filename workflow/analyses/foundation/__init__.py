"""The machine's chocks and holding-down bolts."""
