"""Prints docs/parameters.md, from the parameters that a fulmar program declares."""

import argparse
import re
import subprocess
from dataclasses import dataclass

INTRODUCTION = """\
<!-- contrib/document writes this page from the declarations in source/driver. -->
# Parameters

A case file sets a parameter in its subsection, and `--set "Flow/Mach=0.8"` overrides the file.
Input paths in a file are relative to that file. Write `\\#` for a `#` in a value.

    subsection Flow
      set Mach = 0.8
    end

`fulmar --print-parameters` prints all of them as a case file, with those of any plugins. In C++
each is a member of `fulmar::Settings`, such as `settings.flow.mach`."""


@dataclass
class Parameter:
    name: str
    default: str
    description: str
    requirement: str


def parse(case_file: str) -> dict[str, list[Parameter]]:
    """The parameters by section. The last comment above each is its requirement."""
    sections: dict[str, list[Parameter]] = {}
    parameters: list[Parameter] = []
    comments: list[str] = []
    for line in case_file.splitlines():
        word, _, rest = line.strip().partition(" ")
        if word == "subsection":
            parameters = sections.setdefault(rest, [])
        elif word == "#":
            comments.append(rest)
        elif word == "set":
            name, _, default = rest.partition("=")
            requirement = comments.pop().removeprefix("It must be ").removesuffix(".")
            parameters.append(
                Parameter(name.strip(), default.strip(), " ".join(comments), requirement))
            comments = []
    return sections


def plain(text: str) -> str:
    """Keeps Markdown from reading marks in a text. It reads no underscore within a word."""
    return re.sub(r"[\\`*|<>\[\]&~$]|\b_|_\b", r"\\\g<0>", text)


def section_text(name: str, parameters: list[Parameter]) -> str:
    rows = [("parameter", "default", "meaning", "it must be"), ("---",) * 4]
    rows += [(f"**{plain(p.name)}**", plain(p.default) or "*empty*", plain(p.description),
              plain(p.requirement)) for p in parameters]
    return f"## {plain(name)}\n\n" + "\n".join("| " + " | ".join(row) + " |" for row in rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", help="such as build/fulmar")
    case_file = subprocess.check_output([parser.parse_args().program, "--print-parameters"],
                                        text=True)
    sections = [section_text(*section) for section in parse(case_file).items()]
    print(INTRODUCTION, *sections, sep="\n\n")


if __name__ == "__main__":
    main()
