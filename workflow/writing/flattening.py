"""The text of a study that extends others, as one file with the comments of all."""

import json
import re
from dataclasses import dataclass, replace
from pathlib import Path

from shaftline.workflow.reading import documents
from shaftline.workflow.reading.documents import Node
from shaftline.workflow.reading.extending import EXTENDS, laid_over, study_files
from shaftline.workflow.reading.faults import Place

# The empty lines and comments above a key, its line, and the lines that are indented beneath it.
_BLOCK = (
    r"(?P<above>(?:\n|{0}#.*\n)*)"
    r"{0}(?P<key>[^\s#:][^:\n]*):(?P<rest>.*\n)"
    r"(?P<body>(?:{0}[ -].*\n)*)"
)


@dataclass(frozen=True)
class _Block:
    above: str
    key: str
    rest: str
    body: str

    def node(self) -> Node:
        root, _ = documents.parse(f"key:{self.rest}{self.body}", Place(""))
        assert isinstance(root.value, dict)
        return root.value["key"]

    @property
    def has_keys_beneath(self) -> bool:
        return not self.rest.partition("#")[0].strip() and bool(re.match(r" +[^\s{\[-]", self.body))


def flattened(path: Path) -> str:
    """For the shipped examples, which are indented by two spaces. Tables keep their names."""
    *others, base = (file.text.content for file in study_files(path))
    for text in reversed(others):
        base = overlaid(base, text)
    return base


def overlaid(base: str, own: str, indent: str = "") -> str:
    """As `extends` lays the one over the other. A comment gives way to the other's own."""
    blocks = _blocks(base, indent)
    for key, block in _blocks(own, indent).items():
        if key == EXTENDS and not indent:
            continue
        if key not in blocks:
            blocks[key] = block
        elif block.node().is_null:
            del blocks[key]
        else:
            old = blocks[key]
            above = block.above if "#" in block.above else old.above
            blocks[key] = replace(_merged(old, block, indent), above=above)
    return "".join(f"{b.above}{indent}{b.key}:{b.rest}{b.body}" for b in blocks.values())


def _blocks(text: str, indent: str) -> dict[str, _Block]:
    found = re.finditer(_BLOCK.format(indent), f"{text}\n")
    return {each["key"]: _Block(**each.groupdict()) for each in found}


def _merged(old: _Block, new: _Block, indent: str) -> _Block:
    first, second = old.node().value, new.node().value
    if not (isinstance(first, dict) and isinstance(second, dict)):
        return new
    if old.has_keys_beneath:
        inner = f"{indent}  "
        lines = (f"{inner}{key}: {_inline(node)}\n" for key, node in second.items())
        body = overlaid(old.body, new.body if new.has_keys_beneath else "".join(lines), inner)
        return replace(new, rest=new.rest if new.has_keys_beneath else old.rest, body=body)
    remark = re.search(r"  #.*", new.rest) or re.search(r"  #.*", old.rest)
    whole = _inline(Node(laid_over(first, second), Place("")))
    return replace(new, rest=f" {whole}{remark[0] if remark else ''}\n", body="")


def _inline(node: Node) -> str:
    if isinstance(node.value, dict):
        return f"{{{', '.join(f'{key}: {_inline(each)}' for key, each in node.value.items())}}}"
    if isinstance(node.value, list):
        return f"[{', '.join(map(_inline, node.value))}]"
    return node.value if node.bare else json.dumps(node.value)
