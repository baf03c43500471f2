"""What is promised of the result tables, now and in every later release."""

import json
import shutil
import tracemalloc
from importlib.metadata import version
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow.parquet as pq
import pytest
from pipeline.runs import DESIGNS, LINE, QUICK, TRIALS, run_here, saved, written
from pytest import approx

import shaftline
from shaftline.core.errors import InputError
from shaftline.core.sections.search import RUN
from shaftline.optim.mapping import Pool
from shaftline.optim.sweep import chunks_of, sweep_shortlist
from shaftline.workflow.pipeline.dataset import write_sweep
from shaftline.workflow.run_results import Results
from support import json_of, shipped

# Written by version 0.1.0. Never make it again: later versions must open it as it is.
FORMAT_1 = Path(__file__).parent / "format_1"
PROMISED = [
    *("design", *LINE["variables"], "feasible", "margin", "governing"),
    *("margin_bearing_load", "margin_bending_stress"),
]


@pytest.mark.parametrize(("name", "rows", "seed"), [("sweep", DESIGNS, 3), ("trials", TRIALS, 5)])
def test_columns_and_metadata(reference, name, rows, seed):
    table = pq.read_table(reference / f"{name}.parquet")
    assert table.column_names[: len(PROMISED)] == PROMISED
    assert table["design"].to_pylist() == list(range(rows))
    assert table["error"].null_count == rows
    assert table["error"].type == "string", "an empty column keeps its type"
    metadata = {key.decode(): value.decode() for key, value in table.schema.metadata.items()}
    assert len(metadata.pop("shaftline.study_hash")) == 64
    assert metadata == {
        "shaftline.format": "1",
        "shaftline.version": version("shaftline"),
        "shaftline.seed": str(seed),
        "shaftline.model": "linear",
    }
    assert set(table["model"].to_pylist()) == {"linear"}


@pytest.mark.parametrize("name", ["sweep", "trials"])
def test_a_row_is_what_solve_gives_for_its_design(reference, name):
    given = Results(reference).given
    for row in pd.read_parquet(reference / f"{name}.parquet").sample(8, random_state=0).iloc:
        solved = shaftline.solve(shaftline.change(given, row[list(given.variables)].to_dict()))
        assert (row.margin, row.feasible) == (approx(solved.margin), solved.feasible)
        for label, least in solved.criteria.groupby("label").margin.min().items():
            assert row[f"margin_{label}"] == approx(least)


def test_the_winner_stands_alone_and_ties_with_the_sweeps_best(cli, reference, tmp_path):
    solved = json_of(cli("solve", shutil.copy(reference / "best.yaml", tmp_path), "--json"))
    assert solved["margin"] == Results(reference).winner.margin
    best_swept = pd.read_parquet(reference / "sweep.parquet").margin.max()
    assert solved["margin"] >= best_swept - RUN.margin_tie > 0


def test_streaming_gives_what_pandas_does_in_memory(reference):
    results, table = Results(reference), pd.read_parquet(reference / "sweep.parquet")
    assert list(results.ranking("sweep", 50)["design"]) == list(table.margin.nlargest(50).index)
    assert results.winner.sweep.feasible == table.feasible.sum()
    sample = results.sample("sweep", 500)
    assert len(set(sample["design"])) == 500
    assert list(sample["margin"]) == list(table.margin[sample["design"]])


class Backwards(Pool):
    def each(self, function, items):
        return reversed(list(super().each(function, items)))


def test_the_shortlist_does_not_depend_on_the_order_of_finishing(tmp_path):
    objectives = ["margin", "bearings.middle.x_mm"]
    study = shaftline.load_study(saved(tmp_path, **QUICK, objectives=objectives))
    stored = write_sweep(study, tmp_path, Backwards()).shortlist
    assert len(stored["design"]) > 10
    assert pd.DataFrame(stored).equals(pd.DataFrame(sweep_shortlist(study)))


def test_chunks_cover_the_sweep_and_hold_every_combination_of_choices():
    for designs in (1, 1025, 16_384, 1_000_003):
        chunks = chunks_of(shaftline.change(shipped("g95/study.yaml"), {"sweep.designs": designs}))
        assert np.array_equal(np.concatenate(chunks), np.arange(designs))
        assert min(designs, 8000) <= len(chunks[0]) <= 65_536


@pytest.mark.slow
def test_memory_does_not_grow_with_the_sweep(tmp_path):
    def peak(designs):
        folder = tmp_path / str(designs)
        study = saved(folder, sweep={"designs": designs}, search=None)
        tracemalloc.start()
        run_here(study, folder, until="sweep")
        Results(folder).ranking("sweep", 10)
        Results(folder).sample("sweep", 1000)
        try:
            return tracemalloc.get_traced_memory()[1]
        finally:
            tracemalloc.stop()
            shutil.rmtree(folder)

    assert peak(3 * 2**20) < 1.1 * peak(2**20)


def test_format_1_results_open(cli, tmp_path):
    results = Results(FORMAT_1)
    assert results.tables == ["sweep", "trials", "pareto"]
    for name in results.tables:
        assert set(PROMISED) <= set(results.ranking(name, 1))
    assert (results.rows("sweep"), results.rows("trials")) == (64, 4)
    solved = json_of(cli("solve", FORMAT_1 / "best.yaml", "--json"))
    assert solved["margin"] == approx(results.winner.margin)
    exported = cli("export", FORMAT_1, "--out", tmp_path / "old.xlsx")
    assert exported.returncode == 0, exported.stderr
    assert "sweep" in exported.stdout


def test_a_format_1_sweep_has_the_same_designs_today():
    """`design` is a stable number: the same study and seed give the same row."""
    stored = pd.read_parquet(FORMAT_1 / "sweep.parquet")
    today = shaftline.sweep(Results(FORMAT_1).given)
    pd.testing.assert_frame_equal(today[PROMISED], stored[PROMISED], check_dtype=False, rtol=1e-6)


def test_newer_formats_are_refused(cli, tmp_path):
    folder = Path(shutil.copytree(FORMAT_1, tmp_path / "newer"))
    table = pq.read_table(folder / "trials.parquet")
    metadata = table.schema.metadata | {b"shaftline.format": b"2", b"shaftline.seed": b"new"}
    pq.write_table(table.replace_schema_metadata(metadata), folder / "trials.parquet")
    with pytest.raises(InputError, match=r"trials\.parquet is in format 2.*upgrade"):
        Results(folder).rows("trials")
    (folder / "winner.json").write_text('{"format": 2}')
    with pytest.raises(InputError, match=r"winner\.json is in format 2.*upgrade"):
        Results(folder).winner  # noqa: B018
    best = folder / "best.yaml"
    best.write_text(best.read_text().replace("format: 1", "format: 2"))
    refused = cli("solve", best)
    assert refused.returncode == 2
    assert "format 2" in refused.stderr


def test_a_run_leaves_a_newer_versions_folder_alone(cli, study, out, reference):
    shutil.copytree(reference, out)
    (out / ".shaftline" / "receipts" / "search.json").write_text(json.dumps({"format": 2}))
    before = written(out)
    refused = cli("run", study, "--out", out)
    assert refused.returncode == 2
    assert "is in format 2" in refused.stderr
    assert written(out) == before


def test_what_is_no_result_table_is_refused(tmp_path):
    pd.DataFrame({"design": [1]}).to_parquet(tmp_path / "trials.parquet")
    (tmp_path / "pareto.parquet").write_text("text")
    with pytest.raises(InputError, match="not a result table of Shaftline"):
        Results(tmp_path).rows("trials")
    with pytest.raises(InputError, match="not a whole Parquet file"):
        Results(tmp_path).rows("pareto")
