"""The yard's tables: read from the surveyor, and laid out for print and for spreadsheets."""
