"""What a program can see of Shaftline: flags, signatures, study keys, JSON keys and columns.

Each function gives a set of lines, so that a later version may add to them and take none away.
Only the public interface is used. `python tests/interface.py FOLDER`, run with a release
installed, records that release's lines and a run of `small.yaml` in the folder.
"""

import contextlib
import inspect
import io
import json
import shutil
import sys
import tempfile
from pathlib import Path

import openpyxl
import pyarrow.parquet as pq
import pytest
from typer.main import get_command

import shaftline
from shaftline.workflow.cli.app import build_app, main

RELEASE = Path(__file__).parent / "release"

COMMAND_LINES = {
    "solve": "solve solin/aligned.yaml",
    "solve contact": "solve rtflex40/published.yaml --model contact",
    "solve film": "solve rtflex40/published.yaml --model film",
    "solve foundation": "solve g95/study.yaml",
    "solve gears": "solve geared/study.yaml",
    "chocks": "chocks g95/study.yaml",
    "film": "film --diameter-mm 300 --length-mm 600 --speed-rpm 200 --load-kN 60 "
    "--liner white_metal --readings rig.csv",
    "bush": "bush --material sxl --shaft-mm 250 --housing-mm 300 --length-mm 1000 "
    "--max-temperature-C 30 --interference-mm 1.85 --closure-factor 1.147 "
    "--running-clearance-mm 0.96 --swell-factor 0.0124 --load-kN 100",
    "size": "size --power-kW 4550 --speed-rpm 146 --tensile-strength-MPa 620 --ship-speed-kn 20",
    "gapsag": "gapsag solin/aligned.yaml --readings solin/simulated/dials.csv",
    "jack": "jack solin/aligned.yaml",
    "jack readings": "jack solin/aligned.yaml --bearing intermediate "
    "--readings solin/simulated/jack.csv",
    "gauges": "gauges solin/aligned.yaml --at-mm 10000 --readings solin/simulated/gauges.csv",
    "reverse": "reverse solin/aligned.yaml solin/simulated/measurements.csv --keep-margin 0.05 "
    "--step-mm 0.05 --as-built built.yaml --corrected corrected.yaml",
    "init": "init my-ship --excel",
    "init list": "init --list",
    "schema": "schema --out study.schema.json",
    "export line": "export solin/aligned.yaml --out line.xlsx",
    "export foundation": "export g95/study.yaml --out foundation.xlsx",
    "run": "run small.yaml --out out --workers 1",
}
"""Each is run with --json in a copy of release/studies."""


def flags():
    for name, command in get_command(build_app([])).commands.items():
        arguments = [p for p in command.params if p.param_type_name == "argument"]
        for place, argument in enumerate(arguments):
            yield f"{name}: argument {place} takes {argument.nargs}"
        for option in (p for p in command.params if p not in arguments):
            takes = "nothing" if option.is_flag else "many" if option.multiple else option.nargs
            yield from (f"{name}: {flag} takes {takes}" for flag in option.opts)


def required():
    """What a caller must give. These lines may become fewer, but never more."""
    for name, command in get_command(build_app([])).commands.items():
        options = (p for p in command.params if p.required and p.param_type_name == "option")
        yield from (f"{name}: {option.opts[0]}" for option in options)
    for name, function in _public_functions():
        for parameter in inspect.signature(function).parameters.values():
            if parameter.default is parameter.empty:
                yield f"{name}: {parameter.name}"


def signatures():
    for name in shaftline.__all__:
        member = getattr(shaftline, name)
        yield name
        if inspect.isclass(member) and issubclass(member, Exception):
            bases = (base.__name__ for base in member.__mro__[1:])
            yield from (f"{name} is a {base}" for base in bases)
    for name, function in _public_functions():
        for place, parameter in enumerate(inspect.signature(function).parameters.values()):
            where = "keyword" if parameter.kind is parameter.KEYWORD_ONLY else place
            yield f"{name}: {parameter.name} at {where}"


def _public_functions():
    for name in shaftline.__all__:
        if inspect.isfunction(member := getattr(shaftline, name)):
            yield name, member
    for name in ("curves", "to_dict", "write_report"):
        yield f"Solution.{name}", getattr(shaftline.Solution, name)


def study_keys():
    """Each key's path, and what it is when omitted."""
    schema = shaftline.Study.model_json_schema()

    def walk(node, path):
        node = schema["$defs"][node["$ref"].rpartition("/")[2]] if "$ref" in node else node
        properties = node.get("properties", {})
        if check := properties.get("check", {}).get("const"):
            path = f"{path}({check})"
        for key, field in properties.items():
            yield f"{path}.{key}"
            if isinstance(default := field.get("default"), int | float | str):
                yield f"{path}.{key} = {default}"
            yield from walk(field, f"{path}.{key}")
        yield from (f"{path} may be {choice}" for choice in node.get("enum", ()))
        inner = [node.get("items"), node.get("additionalProperties")]
        for part in (*node.get("anyOf", ()), *node.get("oneOf", ()), *inner):
            if isinstance(part, dict):
                yield from walk(part, path)

    return walk(schema, "study")


def results():
    """The attributes and columns of what the Python API returns."""
    study = shaftline.load_study(RELEASE / "studies" / "small.yaml")
    lined = shaftline.load_study(RELEASE / "studies" / "rtflex40" / "published.yaml")
    solution, optimum = shaftline.solve(lined, model="film"), shaftline.optimise(study)
    swept = shaftline.sweep(study)
    frames = {
        "bearings": solution.bearings.reset_index(),
        "criteria": solution.criteria,
        "curves": solution.curves(next(iter(lined.conditions))),
        "sweep": swept,
        "score": shaftline.score(study, swept[list(study.variables)]),
        "trials": optimum.trials,
        "pareto": optimum.pareto,
    }
    for name, frame in frames.items():
        yield from (f"{name}: {column}" for column in frame.columns)
    for result in (solution, optimum):
        public = (name for name in dir(result) if not name.startswith("_"))
        yield from (f"{type(result).__name__}.{name}" for name in public)
    yield from _keys(optimum.explanation, "explanation")


def command_output(name, folder):
    """The JSON keys of one command, and the keys and columns of the files that it writes."""
    shutil.copytree(RELEASE / "studies", folder)
    before, printed = set(folder.rglob("*")), io.StringIO()
    with contextlib.chdir(folder), contextlib.redirect_stdout(printed):
        with pytest.raises(SystemExit) as end:
            main([*COMMAND_LINES[name].split(), "--json"])
        assert end.value.code == 0
    yield from _keys(json.loads(printed.getvalue()), "json")
    for path in sorted(set(folder.rglob("*")) - before):
        place = path.relative_to(folder)
        private = any(part.startswith((".", "part-")) or part == "logs" for part in place.parts)
        if not private:
            yield place.as_posix()
            yield from (f"{place.as_posix()}: {line}" for line in _contents(path))


def _contents(path):
    if path.suffix == ".parquet":
        schema = pq.read_schema(min(path.glob("part-*")) if path.is_dir() else path)
        yield from (f"{field.name} as {field.type}" for field in schema)
        yield from (key.decode() for key in schema.metadata if key.startswith(b"shaftline"))
    elif path.suffix == ".csv":
        yield from path.read_text("utf-8-sig").splitlines()[0].split(",")
    elif path.suffix == ".xlsx":
        for sheet in openpyxl.load_workbook(path):
            yield from (f"{sheet.title}!{cell.value}" for cell in sheet[1] if cell.value)
    elif path.name in ("winner.json", "baseline.json"):
        yield from _keys(json.loads(path.read_bytes()), "")


def _keys(value, path):
    """Every path to a value, with the kind of value. A null may be of any kind."""
    yield path
    if isinstance(value, dict):
        for key, entry in value.items():
            yield from _keys(entry, f"{path}.{key}")
    elif isinstance(value, list):
        for entry in value:
            yield from _keys(entry, f"{path}[]")
    elif value is not None:
        yield f"{path} as {({bool: 'boolean', str: 'text'}).get(type(value), 'number')}"


def record(folder):
    with tempfile.TemporaryDirectory() as scratch:
        found = {f.__name__: f() for f in (flags, required, signatures, study_keys, results)}
        found |= {name: command_output(name, Path(scratch, name)) for name in COMMAND_LINES}
        lines = {name: sorted(set(each)) for name, each in found.items()}
        local, bulky = ("logs*", ".snakemake", "plan.json", "lock"), ("*.html", "*.svg", "*.pdf")
        private = shutil.ignore_patterns(*local, *bulky)
        shutil.copytree(Path(scratch, "run", "out"), folder / "run", ignore=private)
    (folder / "interface.json").write_text(json.dumps(lines, indent=0) + "\n")


if __name__ == "__main__":
    record(Path(sys.argv[1]).resolve())
