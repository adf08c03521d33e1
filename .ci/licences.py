"""Prints the licences of the crates that are built into the programs for one target."""

import json
import re
import subprocess
import sys
from collections import defaultdict
from pathlib import Path

PREFACE = """\
kitcomp's programs hold Rust's standard library (MIT or Apache-2.0) and the crates below, unchanged. Each crate's
source is published on crates.io under its name and version. The Linux programs also hold the GNU C Library
(LGPL-2.1-or-later), and can be linked with another by building them from kitcomp's source. The Windows programs
hold the start-up code of mingw-w64.
"""


def cargo(*words: str) -> str:
    return subprocess.check_output(["cargo", *words, "--locked"], text=True)


def main(target: str) -> None:
    tree = cargo("tree", "-p", "kitcomp", "-e", "normal,no-proc-macro", "--prefix", "none", "--target", target)
    linked = {" ".join(line.split()[:2]) for line in tree.splitlines()}
    crates_by_text: defaultdict[str, list[str]] = defaultdict(list)
    print(PREFACE)
    for crate in json.loads(cargo("metadata", "--format-version", "1", "--filter-platform", target))["packages"]:
        name = f"{crate['name']} v{crate['version']}"
        if name in linked and crate["source"]:
            print(f"{name}: {crate['license']}")
            for file in sorted(Path(crate["manifest_path"]).parent.iterdir()):
                if file.is_file() and re.match("licen[cs]e|copying|copyright|notice", file.name, re.IGNORECASE):
                    crates_by_text[file.read_text(encoding="utf-8", errors="replace").strip()].append(name)
    for text, crates in crates_by_text.items():
        print(f"\n{'=' * 80}\n{', '.join(crates)}\n\n{text}")


if __name__ == "__main__":
    main(sys.argv[1])
