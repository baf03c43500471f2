"""How margins and responses depend on the fields of a study."""
