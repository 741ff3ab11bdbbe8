"""The command line that the verification and the benchmarks share."""

import argparse
import os
from collections.abc import Callable
from pathlib import Path

from page import fill_block
from program import ROOT, Program

Study = Callable[[Program], str]


def run_studies(command: str, description: str, pages: dict[str, list[Study]]) -> None:
    """Each study fills the block of its own name in its page."""
    studies = {study.__name__: (page, study) for page in pages for study in pages[page]}
    parser = argparse.ArgumentParser(command, description=description)
    parser.add_argument("studies", nargs="*", help=f"all by default: {', '.join(studies)}")
    parser.add_argument("--program", type=Path, default=ROOT / "build/fulmar")
    parser.add_argument("--jobs", type=int, default=min(4, os.cpu_count() or 1))
    options = parser.parse_args()
    for name in set(options.studies) - set(studies):
        parser.error(f"'{name}' is not a study. Choose from: {', '.join(studies)}.")

    program = Program(options.program, options.jobs)
    for name in options.studies or studies:
        page, study = studies[name]
        print(f"== {name}", flush=True)
        text = study(program)
        fill_block(page, name, text)
        print(text, flush=True)
