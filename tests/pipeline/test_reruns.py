"""Which stages a change to the study, a table or the code makes due."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from pipeline.runs import ALONE, LINE, SEGMENTS, run_here, saved

import shaftline
from shaftline.optim.cluster import identity
from shaftline.workflow.pipeline import fingerprints as module
from shaftline.workflow.pipeline.fingerprints import code_hash, fingerprints
from support import ROOT, STUDIES

SENSITIVITY = {"points": 5}
ALL = {"baseline", "sweep", "search", "verify", "sensitivity", "report"}


def marks(folder, **sections):
    study = saved(folder, **{"sensitivity": SENSITIVITY} | sections)
    return fingerprints(shaftline.load_study(study))


def differing(before, after):
    return {stage for stage in ALL if before[stage] != after[stage]}


@pytest.mark.parametrize(
    ("change", "due"),
    [
        ({"segments": SEGMENTS.replace("280", "281")}, ALL),
        ({"segments": SEGMENTS.replace(",", ";").replace("280", "280,0")}, set()),
        ({"criteria": LINE["criteria"][:1]}, ALL),
        ({"model": "film"}, ALL),
        ({"document": {"revision": "B"}}, {"verify", "report"}),
        ({"name": "Another"}, ALL - {"sweep", "search"}),
        ({"sweep": {"designs": 64}}, ALL - {"baseline"}),
        ({"search": {"trials": 33, "seed": 5}}, ALL - {"baseline", "sweep"}),
        ({"search": LINE["search"] | {"finalists": 1}}, {"verify", "sensitivity", "report"}),
        ({"sensitivity": {"points": 7}}, {"sensitivity", "report"}),
        ({"yard": {"jacks": {"middle": {"x_mm": 6400}}}}, {"verify", "report"}),
    ],
)
def test_a_change_to_the_study(tmp_path, change, due):
    assert differing(marks(tmp_path / "a"), marks(tmp_path / "b", **change)) == due


@pytest.mark.parametrize(
    ("source", "due"),
    [
        ("core/shaft/beam.py", ALL),
        ("core/bearing/aligned.npy", ALL),
        ("optim/scoring.py", ALL - {"baseline"}),
        ("optim/search/driver.py", ALL - {"baseline", "sweep"}),
        ("optim/sensitivity/indices.py", {"sensitivity", "report"}),
        ("workflow/presentation/templates/page.css", {"sensitivity", "report"}),
        ("workflow/reading/quantities.py", {"sensitivity", "report"}),
        ("workflow/analyses/yard/sheets.py", {"verify", "sensitivity", "report"}),
        ("workflow/pipeline/stages.py", ALL),
        ("optim/cluster/client.py", set()),
    ],
)
def test_a_change_to_the_code(tmp_path, monkeypatch, source, due):
    before, real = marks(tmp_path), identity._file_hashes
    assert source in real(source.partition("/")[0])

    def edited(layer):
        return {name: "edited" if name == source else mark for name, mark in real(layer).items()}

    monkeypatch.setattr(identity, "_file_hashes", edited)
    monkeypatch.setattr(module, "code_hash", code_hash.__wrapped__)
    assert differing(before, marks(tmp_path)) == due


def test_a_comparison_does_not_outlast_the_winners_in_it(tmp_path, out):
    studies = [saved(tmp_path / name, **ALONE) for name in ("one", "other")]
    run_here(studies, out)
    run_here(studies, out, until="validate")
    assert len(list(out.glob("comparison.*"))) == 2
    saved(tmp_path / "other", segments=SEGMENTS.replace("280", "281"), **ALONE)
    run_here(studies, out, until="validate")
    assert not list(out.glob("comparison.*"))
    run_here(studies, out)
    run_here(studies[0], out)
    assert not list(out.glob("comparison.*"))


def in_python(script, **environment):
    command = [sys.executable, "-P", "-c", script]
    return subprocess.check_output(command, env=os.environ | environment, text=True)


def test_an_edited_solver_is_noticed_on_disk(tmp_path):
    package = tmp_path / "shaftline"
    shutil.copytree(Path(shaftline.__file__).parent, package)
    for layer in ("core", "optim", "workflow"):
        shutil.copytree(ROOT / layer, package / layer, dirs_exist_ok=True)
    script = "from shaftline.optim.cluster.identity import identity; print(identity())"
    before = in_python(script, PYTHONPATH=str(tmp_path))
    beam = package / "core" / "shaft" / "beam.py"
    beam.write_bytes(beam.read_bytes().replace(b"\r\n", b"\n").replace(b"\n", b"\r\n"))
    assert in_python(script, PYTHONPATH=str(tmp_path)) == before, "line ends change no result"
    beam.write_bytes(beam.read_bytes() + b"G = 9.8")
    assert in_python(script, PYTHONPATH=str(tmp_path)) != before


def test_no_stage_ignores_code_that_it_imports():
    """In the order of the stages, since each may use all that those before it do."""
    entries = {
        "sweep": "optim.sweep",
        "search": "optim.search.driver",
        "verify": "optim.winner, shaftline.optim.verification, shaftline.optim.explanation.explain",
    }
    listing = "print(json.dumps(list(sys.modules)))"
    script = "; ".join(f"import json, sys, shaftline.{e}; {listing}" for e in entries.values())
    for stage, line in zip(entries, in_python(script).splitlines(), strict=True):
        loaded = [name for name in json.loads(line) if name.startswith("shaftline.")]
        files = [name.removeprefix("shaftline.").replace(".", "/") + ".py" for name in loaded]
        assert "optim/scoring.py" in files
        assert not [file for file in files if file.startswith(module._SOURCES_IGNORED[stage])]


def test_every_source_that_a_stage_names_exists():
    """One that had been renamed would be left out of the hash without a word."""
    named = [*module._SOURCES.values(), *module._SOURCES_IGNORED.values()]
    assert [path for paths in named for path in paths if not (ROOT / path).exists()] == []


@pytest.mark.parametrize("path", sorted(STUDIES.glob("*/*.yaml")), ids=lambda p: p.parent.name)
def test_the_copy_that_jobs_read_is_the_same_study(path, tmp_path):
    study = shaftline.load_study(path)
    shaftline.save_study(study, tmp_path / "copy.yaml")
    assert fingerprints(shaftline.load_study(tmp_path / "copy.yaml")) == fingerprints(study)
