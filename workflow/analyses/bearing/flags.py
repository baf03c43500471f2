"""A command's flags from the fields of a section, so that each input is declared once."""

from collections.abc import Callable
from inspect import Parameter, signature
from typing import Annotated, get_args

from typer import Option

from shaftline.core.sections.fields import Section
from shaftline.workflow.arguments.options import checked

Command = Callable[..., None]


def with_flags_of(kind: type[Section]) -> Callable[[Command], Command]:
    """The command's first parameter becomes a flag for each field, with its docstring as help.
    Fields that the section excludes from its dump get none."""
    names = [name for name, field in kind.model_fields.items() if not field.exclude]

    def decorate(command: Command) -> Command:
        def wrapper(**options: object) -> None:
            given = {name: options.pop(name) for name in names}
            command(checked(kind, **given), **options)

        own = list(signature(command).parameters.values())[1:]
        flags = [_flag(kind, name) for name in names]
        flags += [parameter.replace(kind=Parameter.KEYWORD_ONLY) for parameter in own]
        wrapper.__dict__["__signature__"] = signature(command).replace(parameters=flags)
        wrapper.__annotations__ = {flag.name: flag.annotation for flag in flags}
        wrapper.__doc__ = command.__doc__
        return wrapper

    return decorate


def _flag(kind: type[Section], name: str) -> Parameter:
    field = kind.model_fields[name]
    types = (field.annotation, *get_args(field.annotation))
    plain = float if float in types else int if int in types else str
    shown = not field.is_required() and field.default is not None and str(field.default)
    # Named outright, since Typer would put a flag's unit in lower case.
    words = " ".join((field.description or "Its material's own if omitted.").split())
    option = Option(f"--{name.replace('_', '-')}", help=words, show_default=shown)
    default = Parameter.empty if field.is_required() else None
    annotation = Annotated[plain | None, option]  # type: ignore[valid-type]
    return Parameter(name, Parameter.KEYWORD_ONLY, default=default, annotation=annotation)
