"""What MkDocs calls as it builds the manual."""

import re
from pathlib import Path

from mkdocs.config.defaults import MkDocsConfig
from mkdocs.structure.files import File, Files

from reference_pages import PAGES, text_of


def on_files(files: Files, config: MkDocsConfig) -> Files:
    for page in PAGES:
        files.append(File.generated(config, page, content=text_of(page)))
    readme = (Path(config.docs_dir).parent / "README.md").read_text(encoding="utf-8")
    files.append(File.generated(config, "index.md", content=_as_home_page(readme)))
    return files


def _as_home_page(readme: str) -> str:
    """Its links lead from docs/, and one to a file that the site lacks is left as its text."""
    inside = re.sub(r"\[([^]]*)\]\((?!docs/|http|#)[^)]*\)", r"\1", readme)
    return inside.replace("](docs/", "](")
