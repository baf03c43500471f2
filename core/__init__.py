"""The study's data model and all mechanics. Opens no user's file."""
