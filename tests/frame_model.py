"""A shaft by Timoshenko finite elements and the stiffness method, written apart from the product.

It reads a study's plain sections, in kN and m, for a shaft of solid cylinders in air. The element
is Przemieniecki's (Theory of Matrix Structural Analysis), which is exact at its nodes.
"""

from itertools import pairwise

import numpy as np

YOUNG, SHEAR, KAPPA, WEIGHT = 200e6, 80e6, 0.9, 80.0
MATERIAL = {
    "youngs_modulus_MPa": YOUNG / 1000,
    "shear_modulus_MPa": SHEAR / 1000,
    "shear_coefficient": KAPPA,
    "density_kg_m3": 8000,
}
"""With a gravity of 10."""


def element(length, diameter):
    """The stiffness, and the nodal loads of its weight."""
    area, bending = np.pi * diameter**2 / 4, YOUNG * np.pi * diameter**4 / 64
    phi = 12 * bending / (KAPPA * SHEAR * area * length**2)
    a, near, far = 6 * length, (4 + phi) * length**2, (2 - phi) * length**2
    stiffness = [[12, a, -12, a], [a, near, -a, far], [-12, -a, 12, -a], [a, far, -a, near]]
    loads = -WEIGHT * area * length * np.array([1 / 2, length / 12, 1 / 2, -length / 12])
    return bending / (length**3 * (1 + phi)) * np.array(stiffness), loads


class Frame:
    """One plane of the shaft. `more` are further places, in mm, at which results are wanted."""

    def __init__(self, sections, side=False, more=()):
        segments = sections["shaft"]["segments"]
        ends = np.cumsum([segment["length_mm"] for segment in segments])
        flanges = {f["x_mm"]: f["flexible"] for f in sections.get("flanges", {}).values()}
        loads = sections.get("loads", {}).values()
        nodes = sorted({0, *ends, *flanges, *more, *(load["x_mm"] for load in loads)})
        self.aft, self.fore, springs, count = {}, {}, [], 0
        for x in nodes:
            self.aft[x], self.fore[x] = [count, count + 1], [count, count + 1]
            count += 2
            for own, key in enumerate(("radial_stiffness_kN_mm", "angular_stiffness_kNm_mrad")):
                if key in flanges.get(x, {}):
                    self.fore[x][own] = count
                    springs.append(([self.aft[x][own], count], 1000 * flanges[x][key]))
                    count += 1
        self.stiffness, self.loads = np.zeros((count, count)), np.zeros(count)
        for pair, stiffness in springs:
            self.stiffness[np.ix_(pair, pair)] += stiffness * np.array([[1, -1], [-1, 1]])
        for start, end in pairwise(nodes):
            diameter = segments[np.searchsorted(ends, end)]["aft_diameter_mm"] / 1000
            stiffness, weight = element((end - start) / 1000, diameter)
            own = self.fore[start] + self.aft[end]
            self.stiffness[np.ix_(own, own)] += stiffness
            self.loads[own] += 0 if side else weight
        for load in loads:
            force = load.get("side_force_kN", 0) if side else -load.get("weight_kN", 0)
            moment = load.get("side_moment_kNm" if side else "moment_kNm", 0)
            self.loads[self.aft[load["x_mm"]]] += force, -moment

    def solve(self, x_mm, heights_mm, mm_per_kN):
        """The reactions in kN of supports with this flexibility matrix. Keeps the displacements."""
        held = np.eye(len(self.loads))[[self.aft[x][0] for x in x_mm]]
        matrix = np.block([[self.stiffness, -held.T], [held, np.asarray(mm_per_kN) / 1000]])
        found = np.linalg.solve(matrix, np.append(self.loads, np.asarray(heights_mm) / 1000))
        self.displacements = 1000 * found[: len(self.loads)]
        return found[len(self.loads) :]

    def rest(self, x_mm, heights_mm, mm_per_kN):
        """The same on supports that only push, by Murty's least-index rule."""
        x_mm, heights_mm = np.asarray(x_mm), np.asarray(heights_mm)
        touching = np.ones(len(x_mm), bool)
        while True:
            reactions, own = np.zeros(len(x_mm)), np.ix_(touching, touching)
            reactions[touching] = self.solve(x_mm[touching], heights_mm[touching], mm_per_kN[own])
            lifts = [self.at(x)[0] for x in x_mm] - heights_mm + mm_per_kN @ reactions
            wrong = np.flatnonzero(np.where(touching, reactions, lifts) < -1e-9)
            if not wrong.size:
                return reactions
            touching[wrong[0]] ^= True

    def at(self, x_mm):
        """Deflection in mm and rotation in mrad, on the aft side of a coupling."""
        return self.displacements[self.aft[x_mm]]

    def jumps(self, x_mm):
        return self.displacements[self.fore[x_mm]] - self.at(x_mm)
