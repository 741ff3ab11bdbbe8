"""Fails unless a run has met its tolerance with a bar that holds the true value."""

import argparse
import json
from pathlib import Path

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("folder", type=Path)
parser.add_argument("output")
parser.add_argument("truth", type=float)
arguments = parser.parse_args()

result = json.loads((arguments.folder / "result.json").read_text(encoding="utf-8"))
value, bar = result[arguments.output]["value"], result[arguments.output]["error"]
print(f"{arguments.output} is {value:.9f} +- {bar:.1e}, and truly {arguments.truth:.9f}.")
if result["status"] != "converged" or not abs(value - arguments.truth) <= bar:
    raise SystemExit("The run has not converged, or its bar does not hold.")
