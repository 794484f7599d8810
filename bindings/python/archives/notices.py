"""Prints THIRD-PARTY-NOTICES: the licences of the Rust crates that are linked into the wheel."""

import json
import re
import subprocess
import sys
from collections import defaultdict
from pathlib import Path
from typing import Any

MANIFEST = Path(__file__).parents[1] / "Cargo.toml"
TARGETS = [
    "aarch64-apple-darwin",
    "aarch64-unknown-linux-gnu",
    "x86_64-apple-darwin",
    "x86_64-pc-windows-msvc",
    "x86_64-unknown-linux-gnu",
]
NOTICE = re.compile("licen[cs]e|copying|copyright|notice", re.IGNORECASE)
RULE = "=" * 100
PREFACE = """\
flowblock's compiled module contains the Rust crates named below, under the licences that follow
their names. Where a crate offers a choice of the MIT and Apache licences, the MIT licence is taken.

It also contains parts of Rust's standard library, copyright The Rust Project Developers, under the
Apache License 2.0, whose text is in LICENSE-APACHE.

archives/notices.py generates this file.
"""


def cargo(*arguments: str) -> str:
    command = ["cargo", *arguments, "--quiet", "--locked", f"--manifest-path={MANIFEST}"]
    return subprocess.check_output(command, encoding="utf-8")


def linked_crates() -> list[dict[str, Any]]:
    # Only the tree leaves out the features that other members of the workspace turn on.
    targets = (f"--target={target}" for target in TARGETS)
    tree = cargo("tree", "--edges=normal,no-proc-macro", "--prefix=none", *targets)
    linked = set(re.findall(r"^(\S+) v(\S+)", tree, re.MULTILINE))
    targets = (f"--filter-platform={target}" for target in TARGETS)
    crates = json.loads(cargo("metadata", "--format-version=1", *targets))["packages"]
    return [it for it in crates if it["source"] and (it["name"], it["version"]) in linked]


def notices(crate: dict[str, Any]) -> list[str]:
    folder = Path(crate["manifest_path"]).parent
    files = sorted(it for it in folder.iterdir() if it.is_file() and NOTICE.match(it.name))
    is_a_choice = re.search(r"MIT ?(OR|/) ?Apache|Apache-2.0 ?(OR|/) ?MIT", crate["license"] or "")
    if is_a_choice and any("mit" in it.name.lower() for it in files):
        files = [it for it in files if "apache" not in it.name.lower()]
    if not files:
        sys.exit(f"{crate['name']} has no licence file")
    return [it.read_text(encoding="utf-8") for it in files]


def main() -> None:
    crates_by_text = defaultdict(set)
    for crate in sorted(linked_crates(), key=lambda it: (it["name"], it["version"])):
        for notice in notices(crate):
            text = "\n".join(map(str.rstrip, notice.splitlines())).strip("\n")
            crates_by_text[text].add(f"{crate['name']} ({crate['license']})")
    sections = (
        "\n".join([RULE, *sorted(crates), RULE, "", text, ""])
        for text, crates in crates_by_text.items()
    )
    sys.stdout.buffer.write("\n".join([PREFACE, *sections]).encode())


if __name__ == "__main__":
    main()
