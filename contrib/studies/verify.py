"""Runs the verification cases, and rewrites their tables and figures in docs."""

import argparse
import os
from collections.abc import Callable
from pathlib import Path

import accuracy
import error_bars
import paper
import shocks
from page import fill_block
from program import ROOT, Program

PAGES: dict[str, list[Callable[[Program], str]]] = {
    "verification.md": [accuracy.subsonic_accuracy, error_bars.subsonic_bars,
                        accuracy.adaptation_modes, accuracy.shock_accuracy, error_bars.shock_bars,
                        shocks.lifting_transonic, shocks.robustness],
    "paper.md": [paper.adjoint_consistency, paper.subsonic_experiments, paper.far_field_sweep,
                 paper.transonic_experiments],
}


def main() -> None:
    studies = {study.__name__: (page, study) for page in PAGES for study in PAGES[page]}
    parser = argparse.ArgumentParser("contrib/verify", description=__doc__)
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


if __name__ == "__main__":
    main()
