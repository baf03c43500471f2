"""One bearing's friction and film against speed, over its film and pressure as it runs."""

from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from shaftline.core.bearing.materials import FULL_FILM_RATIO
from shaftline.core.bearing.stribeck import BearingAnalysis
from shaftline.workflow.analyses.bearing.maps import film_map, pressure_map
from shaftline.workflow.presentation import style


def single_bearing(result: BearingAnalysis, speed_rpm: float) -> Figure:
    with style.canvas(style.PAGE, 135) as figure:
        rows = figure.add_gridspec(2, 1, height_ratios=(4, 3))
        curves, maps = figure.add_subfigure(rows[0]), figure.add_subfigure(rows[1])
        torque, film = curves.subplots(1, 2, sharex=True)
        _against_speed(torque, result, abs(speed_rpm), "friction_torque_Nm")
        torque.set(title="Stribeck curve", ylabel="Friction torque (N m)")
        _measured(torque, result)
        _against_speed(film, result, abs(speed_rpm), "min_film_um")
        film.set(title="Least film", ylabel="Film (µm)")
        clear = FULL_FILM_RATIO * result.solved.film.roughness_um
        film.axhline(clear, color=style.GREY, linewidth=0.8, linestyle=":")
        curves.legend(*torque.get_legend_handles_labels(), loc="outside lower center", ncols=5)
        left, right = maps.subplots(1, 2)
        film_map(left, result.solved.map, f"Film at {speed_rpm:g} rpm")
        pressure_map(right, result.solved.map, f"Pressure at {speed_rpm:g} rpm")
    return figure


def _against_speed(axes: Axes, result: BearingAnalysis, speed: float, key: str) -> None:
    turning = [row for row in result.stribeck or () if row.speed_rpm]
    speeds, values = ([getattr(row, name) for row in turning] for name in ("speed_rpm", key))
    axes.loglog(speeds, values, color=style.BLUE, label="Model")
    if speed:
        axes.plot(speed, getattr(result.solved.film, key), "D", color=style.BLUE, label="As given")
    if lift_off := result.lift_off_rpm:
        label = f"Lift-off, {lift_off:.3g} rpm"
        axes.axvline(lift_off, color=style.GREEN, linewidth=0.9, linestyle="--", label=label)
    axes.set_xlabel("Speed (rpm)")


def _measured(axes: Axes, result: BearingAnalysis) -> None:
    """A logarithmic axis has no zero, so breakaway torques stand on its left edge."""
    rows = [(row.speed_rpm, row.torque_Nm) for row in result.measured or ()]
    look: dict[str, Any] = {"color": style.RED, "fillstyle": "none", "linestyle": "none"}
    if turning := [row for row in rows if all(row)]:
        axes.plot(*zip(*turning, strict=True), marker="o", label="Measured", **look)
    if still := [torque for speed, torque in rows if torque and not speed]:
        left = [axes.get_xlim()[0]] * len(still)
        axes.plot(left, still, marker="<", label="Measured at rest", **look)
