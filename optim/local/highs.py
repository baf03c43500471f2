"""A small dense programme in HiGHS, to which rows can be added between solves."""

from collections.abc import Mapping
from dataclasses import dataclass

import highspy
import numpy as np

from shaftline.core.arrays import Array, Mask
from shaftline.core.errors import ShaftlineError, SolveError

_OPTIONS: dict[str, bool | int | float | str] = {
    "output_flag": False,
    "presolve": "off",
    "primal_feasibility_tolerance": 1e-9,
    "dual_feasibility_tolerance": 1e-9,
    "small_matrix_value": 1e-12,
    "mip_feasibility_tolerance": 1e-9,
    "mip_rel_gap": 0.0,
    # These cost more than they save where there are so few columns.
    "mip_heuristic_run_feasibility_jump": False,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_root_reduced_cost": False,
}
_SECOND_TRIES: tuple[dict[str, bool | int | float | str], ...] = (
    {"presolve": "on"},
    {"primal_feasibility_tolerance": 1e-7, "dual_feasibility_tolerance": 1e-7},
)
"""Where HiGHS ends without a verdict, as it may on a badly scaled programme."""
_STATUS = highspy.HighsModelStatus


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
        self._set(_OPTIONS)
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

    def keep_whole(self, columns: Mask, most_nodes: int, gap: float) -> None:
        """A limit on nodes, unlike one on time, gives the same answer on every run."""
        for index in np.flatnonzero(columns):
            self._highs.changeColIntegrality(int(index), highspy.HighsVarType.kInteger)
        self._set({"mip_max_nodes": most_nodes, "mip_abs_gap": gap})
        self._whole = True

    def solve(self) -> Vertex | None:
        """None if there is no solution, or if the limit on nodes came before one was found.
        Raises a SolveError where HiGHS cannot tell, since that proves nothing."""
        for options in ({}, *_SECOND_TRIES):
            if options:
                self._set(options)
                self._highs.clearSolver()
            self._highs.run()
            status = self._highs.getModelStatus()
            if status in (_STATUS.kOptimal, _STATUS.kSolutionLimit):
                return self._vertex()
            if status == _STATUS.kInfeasible:
                return None
        words = self._highs.modelStatusToString(status)
        raise SolveError(f"HiGHS could not solve a linear programme ({words}); narrow the ranges")

    def _vertex(self) -> Vertex | None:
        solution, info = self._highs.getSolution(), self._highs.getInfo()
        columns = np.array(solution.col_value)
        if not self._whole:
            return Vertex(columns, -info.objective_function_value, np.abs(solution.row_dual))
        found = info.primal_solution_status == int(highspy.kSolutionStatusFeasible)
        return Vertex(columns, -info.mip_dual_bound, None) if found else None

    def _set(self, options: Mapping[str, bool | int | float | str]) -> None:
        for name, value in options.items():
            if self._highs.setOptionValue(name, value) != highspy.HighsStatus.kOk:
                raise ShaftlineError(
                    f"HiGHS {self._highs.version()} rejects the option {name}={value}; "
                    "install the highspy that Shaftline asks for"
                )
