"""Every command, with the help that it prints."""

import inspect
from collections.abc import Iterator

from typer import Context
from typer.main import get_group

from reference_pages.markdown import table
from shaftline.workflow.cli.app import build_app, main


def page() -> Iterator[str]:
    yield "# Commands"
    yield inspect.getdoc(main) or ""
    for name, command in get_group(build_app([])).commands.items():
        context = Context(command)
        usage = " ".join(command.collect_usage_pieces(context)).replace("{", "").replace("}", "")
        records = filter(None, (each.get_help_record(context) for each in command.params))
        yield f"## `{name}`"
        yield f"```text\nshaftline {name} {usage}\n```"
        yield inspect.cleandoc(command.help or "").replace("\b\n", "")
        yield table(("Argument", "Meaning"), ((f"`{flag}`", words) for flag, words in records))
