"""Writes measured tables and figures into the pages of the manual."""

from collections.abc import Iterable, Sequence
from typing import Any

import matplotlib.pyplot as plt

from program import ROOT


def table(heading: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = [heading, ["---"] * len(heading), *rows]
    return "\n".join("| " + " | ".join(str(cell) for cell in line) + " |" for line in lines)


def new_figure(rows: int, columns: int, width: float, height: float) -> Any:
    """The figure, and its axes by row and column."""
    return plt.subplots(rows, columns, figsize=(width, height), layout="constrained", squeeze=False)


def save_figure(figure: Any, name: str, description: str) -> str:
    """The Markdown that shows it."""
    file = ROOT / "docs/figures" / f"{name}.png"
    file.parent.mkdir(exist_ok=True)
    figure.savefig(file, dpi=100)
    plt.close(figure)
    return f"![{description}](figures/{file.name})"


def fill_block(page: str, name: str, text: str) -> None:
    """Replaces what stands between <!-- name --> and <!-- end --> in a page of docs."""
    file = ROOT / "docs" / page
    before, opening, rest = file.read_text(encoding="utf-8").partition(f"<!-- {name} -->\n")
    _, closing, after = rest.partition("<!-- end -->")
    if not closing:
        raise SystemExit(f"{file} has no block <!-- {name} -->. Restore it from git.")
    file.write_text(f"{before}{opening}{text}\n{closing}{after}", encoding="utf-8")
