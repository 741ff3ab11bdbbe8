"""The program's CSV files as NumPy arrays."""

import csv
from typing import Any

import numpy as np
import numpy.typing as npt

Array = npt.NDArray[np.float64]
Table = dict[str, npt.NDArray[Any]]

COUNTS = {"accepted", "cells", "element", "feasible", "level", "linear_iterations", "max_degree",
          "min_degree", "mode", "nonlinear_steps", "step", "unknowns"}
TEXTS = {"outcome", "side"}


def read_table(contents: bytes) -> Table:
    """An empty field is NaN. An empty file has no columns."""
    heading, *rows = csv.reader(contents.decode().splitlines() or [""])
    table: Table = {}
    for k, name in enumerate(heading):
        fields = [row[k] for row in rows]
        table[name] = (np.array(fields, dtype=str) if name in TEXTS
                       else np.array([int(text) for text in fields], dtype=int) if name in COUNTS
                       else np.array([float(text or "nan") for text in fields], dtype=float))
    return table
