"""The hull and the supports: deflection, flexibility, support points and flexible couplings."""
