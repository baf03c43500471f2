"""A small dense programme in HiGHS, to which rows can be added between solves."""

from dataclasses import dataclass

import highspy
import numpy as np

from shaftline.core.arrays import Array, Mask

_OPTIONS: dict[str, bool | int | float | str] = {
    "output_flag": False,
    "presolve": "off",
    "primal_feasibility_tolerance": 1e-9,
    "dual_feasibility_tolerance": 1e-9,
    "small_matrix_value": 1e-12,
    "mip_feasibility_tolerance": 1e-9,
    "mip_rel_gap": 0.0,
    "mip_abs_gap": 1e-8,
    # These cost more than they save where there are so few columns.
    "mip_heuristic_run_feasibility_jump": False,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_root_reduced_cost": False,
}


@dataclass(frozen=True)
class Vertex:
    columns: Array
    bound: float
    """No solution gains more."""
    prices: Array | None
    """What each row costs; None with whole numbers."""


class LinearProgramme:
    """Maximise `gain @ columns`, with the columns between `low` and `high`."""

    def __init__(self, gain: Array, low: Array, high: Array) -> None:
        self._highs = highspy.Highs()  # type: ignore[no-untyped-call]
        for name, value in _OPTIONS.items():
            self._highs.setOptionValue(name, value)
        none = np.zeros(0, dtype=np.int32)
        self._highs.addCols(len(gain), -gain, low, high, 0, none, none, np.zeros(0))
        self._whole = False
        self.width = len(gain)

    def require(self, matrix: Array, least: Array) -> None:
        """Add the rows `matrix @ columns >= least`."""
        rows, width = matrix.shape
        starts = np.arange(rows, dtype=np.int32) * np.int32(width)
        indices = np.tile(np.arange(width, dtype=np.int32), rows)
        most = np.full(rows, np.inf)
        self._highs.addRows(rows, least, most, matrix.size, starts, indices, matrix.ravel())

    def keep_whole(self, columns: Mask, most_nodes: int) -> None:
        """A limit on nodes, unlike one on time, gives the same answer on every run."""
        for index in np.flatnonzero(columns):
            self._highs.changeColIntegrality(int(index), highspy.HighsVarType.kInteger)
        self._highs.setOptionValue("mip_max_nodes", most_nodes)
        self._whole = True

    def solve(self) -> Vertex | None:
        """None if no solution was found."""
        self._highs.run()
        solution, info = self._highs.getSolution(), self._highs.getInfo()
        if self._whole:
            found = info.primal_solution_status == int(highspy.kSolutionStatusFeasible)
            return (
                Vertex(np.array(solution.col_value), -info.mip_dual_bound, None) if found else None
            )
        if self._highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            return None
        prices = np.abs(np.array(solution.row_dual))
        return Vertex(np.array(solution.col_value), -info.objective_function_value, prices)
