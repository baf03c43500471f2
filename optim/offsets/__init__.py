"""Offsets solved by linear programmes, and the reasons behind them."""
