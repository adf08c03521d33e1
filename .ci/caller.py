"""Prints a Rust caller that relies on all that a release promised about its names and types.

The arguments are rustdoc's JSON files of the released crates. The caller imports every public item, matches every
exhaustive enum completely, and names every field of each struct that a caller can build. So it stops compiling when
an item is gone or one of those types has grown.
"""

import json
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

Item = dict[str, Any]
Index = dict[str, Item]


def pattern(index: Index, path: str, item: Item, shape: Any) -> str:
    """A pattern for a struct or a variant. It ends in `..` only where a caller's must."""
    fields = [] if isinstance(shape, str) else next(iter(shape.values()))
    if isinstance(fields, dict):
        fields = fields["fields"] + [None] * fields["has_stripped_fields"]
    names = [index[str(field)]["name"] for field in fields if field is not None]
    is_open = None in fields or "non_exhaustive" in item["attrs"]
    return f"{path} {{ {''.join(f'{name}: _, ' for name in names)}{'..' * is_open} }}"


def statements(index: Index, path: str, item: Item) -> Iterator[str]:
    ((kind, inner),) = item["inner"].items()
    if kind == "module" and inner["is_stripped"]:
        return
    yield f"{{ use {path}; }}"
    if kind == "module":
        for member in (index[str(member)] for member in inner["items"]):
            export = member["inner"].get("use", member)
            # What another crate defines is checked there.
            if original := index.get(str(export["id"])):
                yield from statements(index, f"{path}::{export['name']}", original)
            else:
                yield f"{{ use {path}::{export['name']}; }}"
    elif kind == "struct":
        # Any type will do for a parameter.
        arguments = "".join("u8, " for parameter in inner["generics"]["params"] if "type" in parameter["kind"])
        yield f"let _ = |{pattern(index, path, item, inner['kind'])}: {path}<{arguments}>| ();"
    elif kind == "enum":
        variants = (index[str(variant)] for variant in inner["variants"])
        arms = [pattern(index, f"{path}::{v['name']}", v, v["inner"]["variant"]["kind"]) for v in variants]
        if "non_exhaustive" in item["attrs"] or inner["has_stripped_variants"]:
            arms.append("_")
        yield f"let _ = |value| match value {{ {' | '.join(arms)} => () }};"


print("#![allow(unused)]\nfn caller() {")
for file in map(Path, sys.argv[1:]):
    crate = json.loads(file.read_text())
    print(*statements(crate["index"], file.stem, crate["index"][str(crate["root"])]), sep="\n")
print("}")
