"""Figures saved for a publication, with their data."""

import numpy as np
import pandas as pd
import pytest

import shaftline
from shaftline.core.errors import InputError
from shaftline.workflow.presentation import style
from shaftline.workflow.presentation.figure_files import data_of, save_with_data
from support import json_of, study_of

SPAN = {
    "shaft": {"segments": [{"length_mm": 4000, "aft_diameter_mm": 200, "medium": "weightless"}]},
    "loads": {"wheel": {"x_mm": 1000, "weight_kN": 40}},
    "bearings": {"aft": {"x_mm": 0}, "=fore": {"x_mm": 4000}},
}


def frame(figure):
    table = data_of(figure)
    return pd.DataFrame(table.rows, columns=table.headers)


def test_every_figure_of_the_report_is_saved_with_the_numbers_of_statics(cli, tmp_path, report_of):
    study = study_of(**SPAN)
    shaftline.save_study(study, tmp_path / "span.yaml")
    command = "figures", tmp_path / "span.yaml", "--out", tmp_path, "--format", "pdf", "--json"
    assert json_of(cli(*command))["files"][-1].endswith("figures.csv")
    index = pd.read_csv(tmp_path / "figures.csv")
    assert len(index) == report_of(study).tags["figure"]
    assert all((tmp_path / name).read_bytes().startswith(b"%PDF") for name in index.file)
    data = {name[3:-9]: pd.read_csv(tmp_path / name) for name in index.data}
    bars = data["reactions"].query("series == 'rest'")
    assert list(bars.x_name) == ["aft", "'=fore"]
    assert list(bars.y) == pytest.approx([30, 10])
    moments = data["curves"].query("series == 'rest' and y_axis == 'Moment (kNm)'")
    assert tuple(moments.loc[moments.y.idxmax(), ["x", "y"]]) == pytest.approx((1, 30))


def test_a_map_gives_each_cell_at_its_centre_and_a_level_line_only_its_level():
    with style.canvas(style.COLUMN, 50) as figure:
        axes = figure.subplots()
        mesh = axes.pcolormesh([0, 2, 4], [0, 10], np.array([[7.0, 8.0]]))
        figure.colorbar(mesh, label="Film (µm)")
        axes.axhline(3, label="limit")
    data = frame(figure).set_index("series")
    assert data.loc["Film (µm)", ["x", "y", "value"]].to_numpy().tolist() == [[1, 5, 7], [3, 5, 8]]
    assert data.loc["limit"].x.isna().all()
    assert set(data.loc["limit"].y) == {3}


def test_a_users_own_table_is_not_overwritten_by_a_figures_data(tmp_path):
    (tmp_path / "plot-data.csv").write_text("mine")
    with style.canvas(style.COLUMN, 50) as figure:
        figure.subplots().plot([1, 2], label="a")
    with pytest.raises(InputError, match="did not write it"):
        save_with_data(figure, tmp_path / "plot.svg")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["mine"]
