"""The manual's `sh` and `python` blocks run, page by page, and its links lead somewhere."""

import importlib
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from support import ROOT, STUDIES

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    text = page.read_text(encoding="utf-8")
    return "\n".join(re.findall(rf"^```{language}\n(.*?)^```", text, flags=re.M | re.S))


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(encoding="utf-8"), flags=re.M)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


RUNNERS = {"sh": ["bash", "-e", "-c"], "python": [sys.executable, "-c"]}
EXAMPLES = [
    pytest.param(runner, script, id=f"{page.name}-{language}")
    for page in PAGES
    for language, runner in RUNNERS.items()
    if (script := blocks(page, language))
]


@pytest.mark.parametrize(("runner", "script"), EXAMPLES)
def test_examples_run(runner, script, tmp_path):
    shutil.copytree(STUDIES, tmp_path / "studies")
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    finished = subprocess.run(
        [*runner, script],
        cwd=tmp_path,
        env=os.environ | {"PATH": path},
        capture_output=True,
        text=True,
        check=False,
    )
    assert finished.returncode == 0, finished.stdout + finished.stderr


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        linked = page.parent / target if target else page
        if linked.parent.name == "reference":
            continue  # generated as the site is built, which checks these links
        assert linked.exists(), target
        assert not anchor or anchor in anchors(linked), f"{target}#{anchor}"


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text(encoding="utf-8")
    assert [page.name for page in PAGES[1:] if f"docs/{page.name}" not in readme] == []


def test_what_is_written_by_hand_stays_short():
    pages = [*PAGES, ROOT / "CONTRIBUTING.md"]
    assert sum(len(page.read_text(encoding="utf-8").split()) for page in pages) <= 16_000


@pytest.mark.parametrize("page", ["reference/keys.md", "reference/criteria.md"])
def test_every_key_is_described(page, monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "docs")
    text = importlib.import_module("reference_pages").text_of(page)
    assert re.findall(r"^\| (`\w+`).*\| +\|$", text, flags=re.M) == []
