"""Numbers as people read them, in the terminal and in the report."""


def number(value: float) -> str:
    """Some four significant digits, without an exponent for the sizes met in a ship."""
    size = abs(value)
    if size < 5e-10:
        return "0"
    if size < 1e-3 or size >= 1e9:
        return f"{value:.2e}"
    decimals = 4 if size < 0.1 else 3 if size < 10 else 2 if size < 1000 else 1 if size < 1e4 else 0
    return f"{value:.{decimals}f}"
