import json
import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest

CHROMIUM = next(filter(None, map(shutil.which, ("chromium", "chromium-browser"))), None)
QUIET = [
    "--headless",
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--no-pdf-header-footer",
]


@pytest.mark.skipif(CHROMIUM is None, reason="chromium is not on the PATH")
def test_nothing_overlaps_or_runs_and_it_prints_on_a4(awkward, read, tmp_path):
    # The page's policy would stop the measuring script, and would hide any script in a name.
    source, removed = re.subn(r'<meta http-equiv="Content-Security-Policy".*?>', "", awkward.source)
    assert removed == 1
    script = Path(__file__).with_name("layout.js").read_text(encoding="utf-8")
    page, pdf = tmp_path / "report.html", tmp_path / "report.pdf"
    page.write_text(f"{source}<script>{script}</script>", encoding="utf-8")
    as_root = hasattr(os, "geteuid") and os.geteuid() == 0
    command = [
        CHROMIUM,
        *QUIET,
        *["--no-sandbox"] * as_root,
        f"--user-data-dir={tmp_path / 'user'}",
    ]
    command += ["--dump-dom", f"--print-to-pdf={pdf}", page.as_uri()]

    shown = subprocess.run(command, capture_output=True, encoding="utf-8", timeout=300, check=True)

    (faults,) = read(shown.stdout).texts("pre")
    assert json.loads(faults) == []
    sizes = re.findall(rb"/MediaBox \[0 0 ([\d.]+) ([\d.]+)\]", pdf.read_bytes())
    assert len(sizes) > 5
    assert {tuple(round(float(pt) * 25.4 / 72) for pt in size) for size in sizes} == {(210, 297)}
