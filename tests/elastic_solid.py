"""A journal in a lined housing by three-dimensional elasticity, sharing no code with the product.

Each body is a solid of revolution: a Fourier series round it, and quadratic finite elements in
radius and length. The housing ends with the bearing and is held on its outside. The journal runs
on, and the mean of each of its sections is held, since its bending belongs to the beam.
"""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse
from scipy.interpolate import CubicSpline
from scipy.linalg import solve
from scipy.sparse.linalg import splu

STEEL = (206e9, 0.3)
ORDERS = np.array([0, 1, 2, 3, 5, 9, 18, 40, 100, 300, 1500])


def graded(first, span, growth):
    """Faces from 0 to `span`, each cell longer than the last."""
    count = math.ceil(math.log(1 + span * (growth - 1) / first) / math.log(growth))
    faces = growth ** np.arange(count + 1.0) - 1
    return faces * span / faces[-1]


def quadratic(faces):
    """Values and slopes of the shape functions at Gauss's points, those points, their weights."""
    s, weights = np.polynomial.legendre.leggauss(3)
    halves = np.diff(faces)[:, None] / 2
    rows, own = np.indices((3 * len(halves), 3))
    where = (rows.ravel(), (rows // 3 * 2 + own).ravel())
    values = np.tile(
        np.column_stack([s * (s - 1) / 2, 1 - s * s, s * (s + 1) / 2]), (len(halves), 1)
    )
    slopes = np.column_stack([s - 0.5, -2 * s, s + 0.5]) / halves[:, :, None]
    matrices = (sparse.csr_array((each.ravel(), where)) for each in (values, slopes))
    return *matrices, (faces[:-1, None] + halves * (1 + s)).ravel(), (halves * weights).ravel()


def flexibilities(radii, faces, materials, loaded, journal):
    """For each order, the mean deflection of each loaded cell under a unit pressure on each."""
    (nr, dr, r, wr), (nz, dz, _, wz) = quadratic(radii), quadratic(faces)
    over_r = sparse.kron(sparse.diags_array(1 / r) @ nr, nz)
    by_r, by_z, none = sparse.kron(dr, nz), sparse.kron(nr, dz), 0 * over_r
    modulus, poisson = np.repeat(materials, 3, axis=0).T
    shear = np.kron(modulus / (2 + 2 * poisson) * wr * r, wz)
    lame = shear * np.repeat(2 * poisson / (1 - 2 * poisson), len(wz))
    along, size = nz.shape[1], over_r.shape[1]
    cells = (sparse.kron(sparse.eye_array(len(faces) - 1), np.ones((1, 3))) * wz @ nz).toarray()
    loads = np.zeros((3 * size, len(cells[loaded])))
    loads[slice(size - along, size) if journal else slice(along)] = cells[loaded].T
    free = np.tile(np.arange(size) < size - (0 if journal else along), 3)
    mean = sparse.kron((wr * r @ nr)[None, :] / (wr @ r), sparse.eye_array(along))
    sideways = sparse.hstack([mean, -mean, 0 * mean])
    for n in ORDERS:
        strains = [
            sparse.hstack(parts, format="csr")
            for parts in (
                (by_r, none, none),
                (over_r, n * over_r, none),
                (none, none, by_z),
                (by_z, none, by_r),
                (-n * over_r, by_r - over_r, none),
                (none, by_z, -n * over_r),
            )
        ]
        terms = zip(
            [*strains, sum(strains[:3])], [2 * shear] * 3 + [shear] * 3 + [lame], strict=True
        )
        matrix = sum(b.T @ (sparse.diags_array(weight) @ b) for b, weight in terms)
        if journal and n == 0:
            matrix += sparse.diags_array(1e-11 * matrix.diagonal())
        if journal and n == 1:
            matrix += 1e4 * STEEL[0] * sideways.T @ sideways
        options = {"diag_pivot_thresh": 0, "options": {"SymmetricMode": True}}
        factors = splu(matrix[free][:, free].tocsc(), "MMD_AT_PLUS_A", **options)
        surface = radii[-1 if journal else 0]
        yield loads[free].T @ factors.solve(loads[free]) * surface / np.diff(faces)[loaded, None]


@dataclass(frozen=True)
class Solid:
    """In metres and pascals. The cells are shortest at the aft end, or at `focus` from it."""

    diameter: float
    length: float
    wall: float
    liner: tuple[float, float]
    housing: float = 2.0
    """Its outside over the journal's diameter."""
    first: float = 3e-3
    growth: float = 1.3
    focus: float = 0.0

    @cached_property
    def faces(self):
        fore = self.focus + graded(self.first, self.length - self.focus, self.growth)
        aft = graded(self.first, self.focus, self.growth)[:0:-1] if self.focus else np.zeros(0)
        return np.concatenate([self.focus - aft, fore])

    @cached_property
    def spectrum(self):
        radius, faces = self.diameter / 2, self.faces
        beyond = graded(faces[1], self.diameter, 3)[1:]
        journal = flexibilities(
            radius - graded(self.first, 0.98 * radius, 2.5)[::-1],
            np.concatenate([-beyond[::-1], faces, self.length + beyond]),
            [STEEL] * (len(graded(self.first, 0.98 * radius, 2.5)) - 1),
            slice(len(beyond), -len(beyond)),
            journal=True,
        )
        liner = graded(min(self.first, self.wall), self.wall, 2)
        steel = self.wall + graded(self.wall, (self.housing - 1) * radius - self.wall, 2.5)[1:]
        materials = [self.liner] * (len(liner) - 1) + [STEEL] * len(steel)
        radii = radius + np.concatenate([liner, steel])
        housing = flexibilities(radii, faces, materials, slice(None), journal=False)
        solved = np.array([a + b for a, b in zip(journal, housing, strict=True)])
        between = CubicSpline(np.log(ORDERS[2:]), solved[2:])
        return np.concatenate([solved[:2], between(np.log(np.arange(2, ORDERS[-1])))])

    def influence(self, arcs):
        """Deflection by pressure, over cells that lie between the angles `arcs`, flat."""
        n = np.arange(len(self.spectrum))[:, None]
        middles, widths = (arcs[1:] + arcs[:-1]) / 2, np.diff(arcs)
        waves = np.exp(1j * n * middles) * np.sinc(n * widths / math.tau)
        pairs = (waves[:, :, None] * (waves.conj() * widths)[:, None, :]).real / math.pi
        pairs[0] /= 2
        size = len(middles) * (len(self.faces) - 1)
        return np.tensordot(pairs, self.spectrum, (0, 0)).transpose(0, 2, 1, 3).reshape(size, size)

    def at_rest(self, clearance, load, rise, reach):
        """The peak pressure and the support point of a dry journal whose underside lies `rise(x)`
        above the bore's bottom. `clearance` is radial, and `reach` an angle beyond the contact."""
        arcs, x = np.linspace(-reach, reach, 32), (self.faces[1:] + self.faces[:-1]) / 2
        cos = np.repeat(np.cos((arcs[1:] + arcs[:-1]) / 2), len(x))
        areas = np.outer(np.diff(arcs) * self.diameter / 2, np.diff(self.faces)).ravel()
        gaps = clearance * (1 - cos) + np.tile(rise(x), 31) * cos
        influence, touching = self.influence(arcs), np.ones(len(cos), bool)
        for _ in range(50):
            unit, fixed = solve(
                influence[touching][:, touching], np.column_stack([cos, gaps])[touching]
            ).T
            upward = (areas * cos)[touching]
            sinking = (load + upward @ fixed) / (upward @ unit)
            pressure = np.zeros(len(cos))
            pressure[touching] = sinking * unit - fixed
            before = touching
            touching = np.where(touching, pressure > 0, gaps + influence @ pressure < sinking * cos)
            if (touching == before).all():
                break
        assert (touching == before).all()
        assert not touching[: len(x)].any()
        return pressure.max(), pressure * areas * cos @ np.tile(x, 31) / load / self.length

    def running(self, clearance, drag, loads, rise):
        """The least film and the peak pressure under the last of some rising loads, by Newton's
        method on the Reynolds equation. `drag` is 6 eta U, and the film starts at 75 degrees."""
        fine = np.radians(np.linspace(-75, 50, 501))
        running = np.cumsum(1 / (0.12 + np.abs(fine - 0.1)))
        arcs = np.interp(np.linspace(running[0], running[-1], 49), running, fine)
        angles, x = (arcs[1:] + arcs[:-1]) / 2, (self.faces[1:] + self.faces[:-1]) / 2
        round_it = [
            sparse.kron(o, sparse.eye_array(len(x)))
            for o in finite_volumes(arcs * self.diameter / 2)
        ]
        along_it = [
            sparse.kron(sparse.eye_array(len(angles)), o) for o in finite_volumes(self.faces)
        ]
        areas = np.outer(np.diff(arcs) * self.diameter / 2, np.diff(self.faces)).ravel()
        normals = np.repeat(np.column_stack([np.cos(angles), np.sin(angles)]), len(x), axis=0)
        rigid, influence = (
            clearance + np.tile(rise(x), len(angles)) * normals[:, 0],
            self.influence(arcs),
        )
        position, pressure = clearance * np.array([0.5, 0.3]), np.zeros(len(areas))
        for stage, load in enumerate(loads):
            for step in range(80):
                film = rigid - normals @ position + influence @ pressure
                outflow, by_pressure, by_film = reynolds(round_it, along_it, drag, film, pressure)
                active = (pressure > 0) | (outflow < 0)
                matrix = (
                    by_pressure[active][:, active].toarray()
                    + by_film[active] @ influence[:, active]
                )
                changes = np.linalg.solve(
                    matrix, np.column_stack([-outflow, by_film @ normals])[active]
                )
                force, move = (normals * areas[:, None])[active].T, np.zeros(2)
                if stage or step > 3:
                    move = solve(
                        force @ changes[:, 1:],
                        [load, 0] - force @ (pressure[active] + changes[:, 0]),
                    )
                change = np.zeros(len(areas))
                change[active] = changes @ [1, *move]
                size = np.abs((influence @ change - normals @ move) / film).max()
                share = 0.4 / max(size, 0.4)
                pressure, position = (
                    np.maximum(pressure + share * change, 0),
                    position + share * move,
                )
                if step > 4 and size < 1e-3:
                    break
        assert size < 1e-3
        return film.min(), pressure.max()


def finite_volumes(faces):
    """From cells to faces the gradient (with none beyond the ends) and the mean; and back, the
    divergence."""
    middles = (faces[1:] + faces[:-1]) / 2
    rise = np.diff(np.eye(len(middles)), axis=0, prepend=0, append=0)
    spacings = np.diff(middles, prepend=faces[0], append=faces[-1])
    mean = np.column_stack([np.interp(faces, middles, unit) for unit in np.eye(len(middles))])
    matrices = rise / spacings[:, None], mean, -rise.T / np.diff(faces)[:, None]
    return map(sparse.csr_array, matrices)


def reynolds(round_it, along_it, drag, film, pressure):
    """Each cell's outflow, and its derivatives by pressure and by film."""
    by_film = drag * round_it[2] @ round_it[1]
    outflow, by_pressure = by_film @ film, 0 * by_film
    for gradient, mean, divergence in (round_it, along_it):
        depth, rise = mean @ film, gradient @ pressure
        outflow -= divergence @ (depth**3 * rise)
        by_pressure -= divergence @ sparse.diags_array(depth**3) @ gradient
        by_film -= divergence @ sparse.diags_array(3 * depth**2 * rise) @ mean
    return outflow, by_pressure.tocsr(), by_film.tocsr()
