"""The entry point: finds the subcommand, and turns errors into messages and exit statuses."""

import sys
import traceback
import warnings
from collections.abc import Sequence
from importlib import import_module
from importlib.metadata import version
from typing import Annotated

import typer

from shaftline.core.errors import InputError, InputWarning, ShaftlineError
from shaftline.workflow.analyses.registry import ANALYSES
from shaftline.workflow.files import explained
from shaftline.workflow.presentation.terminal import complain, warn

_OWN = ("init", "solve", "run", "export", "figures", "schema")
COMMANDS = {
    **{name: f"cli.{name}" for name in _OWN},
    **{name: f"analyses.{each.folder}.{name}" for each in ANALYSES for name in each.commands},
}
"""The module of each."""
BAD_INPUT = 2
NO_ANSWER = 3

_WRONG_PATH = (
    FileExistsError,
    FileNotFoundError,
    IsADirectoryError,
    NotADirectoryError,
    PermissionError,
)


def build_app(arguments: Sequence[str]) -> typer.Typer:
    """Only the module of the command asked for is imported, so that it starts quickly."""
    app = typer.Typer(
        no_args_is_help=True,
        add_completion=False,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
    )
    app.callback()(_shaftline)
    for name in [arguments[0]] if arguments and arguments[0] in COMMANDS else COMMANDS:
        module = import_module(f"shaftline.workflow.{COMMANDS[name]}")
        app.command(name, context_settings=getattr(module, "CONTEXT", None))(module.command)
    return app


def main(arguments: Sequence[str] | None = None) -> None:
    """The exit status is 0 for an answer, whatever the verdict; 1 under `--check` when a required
    criterion fails; 2 for bad input; and 3 when no trustworthy answer could be had."""
    arguments = sys.argv[1:] if arguments is None else list(arguments)
    for stream in (sys.stdout, sys.stderr):
        # A name that the console's code page lacks must not end the command.
        if reconfigure := getattr(stream, "reconfigure", None):
            reconfigure(errors="backslashreplace")
    try:
        with warnings.catch_warnings(action="default", category=InputWarning):
            warnings.showwarning = lambda message, *_, **__: warn(message)
            build_app(arguments)(args=arguments, prog_name="shaftline")
    except (ShaftlineError, OSError) as error:
        complain(explained(error) if isinstance(error, OSError) else error)
        sys.exit(BAD_INPUT if isinstance(error, (InputError, *_WRONG_PATH)) else NO_ANSWER)
    except Exception:
        # Python's own status is 1, which a script would take for a design that fails.
        traceback.print_exc()
        complain("this is a fault in Shaftline; please report it, with the lines above")
        sys.exit(NO_ANSWER)


def _print_version(asked: bool) -> None:
    if asked:
        typer.echo(f"shaftline {version('shaftline')}")
        raise typer.Exit


_VERSION = typer.Option(
    "--version", callback=_print_version, is_eager=True, help="Print the version."
)


def _shaftline(_: Annotated[bool, _VERSION] = False) -> None:
    """Design and check a ship's propulsion shaft line."""
