"""The line in service: its log, the trends in it, and when the wear allowance will be used up."""
