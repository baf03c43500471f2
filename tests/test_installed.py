"""The product as users get it: installed from a wheel, and run far from the checkout."""

import json
import os
import shutil
import subprocess
import sys
import sysconfig
import venv
import zipfile
from pathlib import Path

import pytest
import yaml

from support import ROOT

PIP = [sys.executable, "-m", "pip", "--disable-pip-version-check"]
SOURCES = ["core", "optim", "workflow", "studies"]


def call(*command, cwd=None):
    finished = subprocess.run(command, cwd=cwd, capture_output=True, text=True, check=False)
    assert finished.returncode == 0, finished.stdout + finished.stderr
    return finished.stdout


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    """Built from a copy, since setuptools leaves a `build` folder beside its sources."""
    copy = tmp_path_factory.mktemp("sources")
    for name in SOURCES:
        shutil.copytree(ROOT / name, copy / name)
    for name in ("pyproject.toml", "README.md"):
        shutil.copy(ROOT / name, copy)
    call(*PIP, "wheel", "--no-deps", "--no-build-isolation", "--no-index", ".", cwd=copy)
    return next(copy.glob("*.whl"))


def install(wheel, folder):
    """The command in an environment that borrows our libraries, but not our editable install."""
    venv.create(folder)
    paths = sysconfig.get_paths("venv", vars={"base": folder, "platbase": folder})
    Path(paths["purelib"], "libraries.pth").write_text(sysconfig.get_path("purelib") + os.linesep)
    call(*PIP, "--python", folder, "install", "--no-deps", "--no-index", "-I", wheel)
    return shutil.which("shaftline", path=paths["scripts"])


def test_the_wheel_holds_one_package_and_runs_a_study_in_a_folder_with_a_space(wheel, tmp_path):
    tops = {name.split("/")[0] for name in zipfile.ZipFile(wheel).namelist()}
    assert {top for top in tops if not top.endswith(".dist-info")} == {"shaftline"}

    shaftline = install(wheel, tmp_path / "my python")
    call(shaftline, "init", "my ship", cwd=tmp_path)
    ship = tmp_path / "my ship"
    study = yaml.safe_load((ship / "study.yaml").read_text(encoding="utf-8"))
    study["sweep"]["designs"], study["search"]["trials"] = 1024, 16
    (ship / "study.yaml").write_text(yaml.safe_dump(study, sort_keys=False), encoding="utf-8")

    call(shaftline, "run", "study.yaml", "--out", "my results", "--workers", "1", cwd=ship)
    for name in ("sweep.parquet", "trials.parquet", "report.html"):
        assert (ship / "my results" / name).exists()
    winner = call(shaftline, "solve", "my results/best.yaml", "--json", cwd=ship)
    assert json.loads(winner)["feasible"]
