"""The engine's chocks and holding-down bolts."""
