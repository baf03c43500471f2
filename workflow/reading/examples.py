"""The studies that ship with the package."""

import re
from importlib.resources import files
from pathlib import Path

from shaftline.core.errors import InputError
from shaftline.core.sections.fields import unknown

DEFAULT_EXAMPLE = "solin"


def examples() -> dict[str, Path]:
    """A folder's name stands for its study.yaml, or its only study; others are `folder/stem`."""
    found = {}
    for folder in sorted(Path(str(files("shaftline.studies"))).iterdir()):
        studies = [path for path in sorted(folder.glob("*.yaml")) if is_study(path)]
        for path in sorted(studies, key=lambda path: path.stem != "study"):
            main = path.stem == "study" or len(studies) == 1
            found[folder.name if main else f"{folder.name}/{path.stem}"] = path
    return found


def example(name: str) -> Path:
    known = examples()
    in_full = {f"{path.parent.name}/{path.stem}": path for path in known.values()}
    if path := (in_full | known).get(name.lower().replace("\\", "/").removesuffix(".yaml")):
        return path
    raise InputError(f"{unknown('example', name, known)} (`shaftline init --list` describes them)")


def is_study(path: Path) -> bool:
    text = path.read_text(encoding="utf-8") if path.suffix == ".yaml" else ""
    return re.search(r"^(shaft|foundation|extends):", text, re.MULTILINE) is not None


def description(study: Path) -> str:
    """Its opening comment's first sentence."""
    opening = re.match(r"(#.*\n)*", study.read_text(encoding="utf-8"))
    words = " ".join(opening[0].replace("#", " ").split()) if opening else ""
    return re.split(r"(?<=\.) (?=[A-Z])", words)[0]
