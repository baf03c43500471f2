"""Inside the package everything is SI: m, kg, s, N, Pa, rad.

Multiply by a constant to bring a study's value in (`x_mm * MM`), divide to send one out.
"""

import math

MM = 1e-3
UM = 1e-6
KN = 1e3
KNM = 1e3
KW = 1e3
MPA = 1e6
BAR = 1e5
MRAD = 1e-3
DEG = math.pi / 180
RPM = math.pi / 30
HZ = 2 * math.pi
KNOT = 1852 / 3600
LITRE = 1e-3
L_MIN = LITRE / 60
PERCENT = 1e-2
MICROSTRAIN = 1e-6
