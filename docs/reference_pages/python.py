"""The public API, and the records that its functions return."""

import ast
import inspect
import re
from collections.abc import Iterator
from dataclasses import fields, is_dataclass
from itertools import pairwise
from typing import Any, get_args, get_origin, get_type_hints

import pandas as pd

import shaftline
from reference_pages.markdown import own_docstring, table


def page() -> Iterator[str]:
    yield "# Python API"
    yield own_docstring(shaftline)
    public = {name: getattr(shaftline, name) for name in shaftline.__all__}
    yield "## Functions"
    for name, function in public.items():
        if inspect.isfunction(function):
            yield f"### `{name}`"
            yield f"```text\nshaftline.{name}{_signature(function)}\n```"
            yield own_docstring(function)
    yield "## Classes"
    classes = [each for each in public.values() if inspect.isclass(each)]
    returned = [_returned(f) for f in public.values() if inspect.isfunction(f)]
    for kind in dict.fromkeys([*classes, *(r for k in classes + returned for r in records_in(k))]):
        yield f"### `{kind.__name__}`"
        yield own_docstring(kind)
        if kind is not shaftline.Study:
            rows = ((f"`{name}`", *rest) for name, *rest in attributes(kind))
            yield table(("Attribute", "Type", "Meaning"), rows)


def records_in(kind: Any) -> Iterator[type]:
    """The dataclasses that a type is made of, itself first."""
    parts, kind = list(get_args(kind)), get_origin(kind) or kind
    if inspect.isclass(kind) and is_dataclass(kind):
        yield kind
        parts = [field.type for field in fields(kind) if not field.name.startswith("_")]
    for part in parts:
        yield from records_in(part)


def attributes(kind: type) -> Iterator[tuple[str, str, str]]:
    for owner in reversed([k for k in kind.__mro__ if k.__module__.startswith("shaftline")]):
        [definition] = ast.parse(inspect.getsource(owner)).body
        assert isinstance(definition, ast.ClassDef)
        for node, after in pairwise([*definition.body, None]):
            if isinstance(node, ast.AnnAssign) and not ast.unparse(node.target).startswith("_"):
                words = ast.literal_eval(after.value) if isinstance(after, ast.Expr) else ""
                yield ast.unparse(node.target), f"`{ast.unparse(node.annotation)}`", words
            elif isinstance(node, ast.FunctionDef) and _is_offered(owner, node):
                is_method = inspect.isfunction(member := getattr(owner, node.name))
                call = _signature(member).partition(" -> ")[0] if is_method else ""
                returns = f"`{ast.unparse(node.returns)}`" if node.returns else ""
                yield node.name + call, returns, ast.get_docstring(node) or ""


def _is_offered(owner: type, node: ast.FunctionDef) -> bool:
    """Class methods make a record, which is the package's own business."""
    return not node.name.startswith("_") and not isinstance(vars(owner)[node.name], classmethod)


def _signature(function: Any) -> str:
    """As it is written in the source, without `self`."""
    [node] = ast.parse(inspect.cleandoc("\n" + inspect.getsource(function))).body
    assert isinstance(node, ast.FunctionDef)
    arguments = re.sub(r"^self(, )?", "", ast.unparse(node.args))
    return f"({arguments}) -> {ast.unparse(node.returns) if node.returns else None}"


def _returned(function: object) -> object:
    """The API names pandas in its annotations without importing it."""
    return get_type_hints(function, localns={"pd": pd})["return"]
