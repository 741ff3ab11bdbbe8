"""Runs Fulmar and reads its results."""

import csv
import json
import os
import subprocess
import tempfile
import time
from collections.abc import Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
DATA = Path(os.environ.get("FULMAR_DATA_DIR", ROOT.parent / "shared/data"))

Arguments = Sequence[object]


@dataclass
class Run:
    """One finished process. The time and the peak memory are those of the whole of it."""

    folder: Path
    result: dict[str, Any]
    history: list[dict[str, str]]
    log: str
    seconds: float
    megabytes: float

    @property
    def converged(self) -> bool:
        return bool(self.result["status"] == "converged")

    @property
    def unknowns(self) -> int:
        return int(self.result["unknowns"])

    def value(self, output: str) -> float:
        return float(self.result[output]["value"])

    def bar(self, output: str) -> float:
        return float(self.result[output]["error"])

    def value_and_bar(self, output: str, digits: int = 6) -> str:
        if self.result[output]["error"] is None:
            return "no bar"
        return f"{self.value(output):.{digits}f} ± {self.bar(output):.1e}"

    def column(self, name: str) -> list[float]:
        return [float(level[name]) for level in self.history]


def settings(*assignments: str) -> list[str]:
    """The options for texts like "Flow/Gamma=1.3"."""
    return [word for assignment in assignments for word in ("--set", assignment)]


def launcher(n_ranks: int) -> list[str]:
    """What goes before the program, to run it on some ranks."""
    return [] if n_ranks == 1 else ["mpirun", "--oversubscribe", "-n", str(n_ranks)]


def measure(command: Sequence[str], folder: Path) -> tuple[int, float, float]:
    """Runs a command in a folder, into the file "log". Gives its status, seconds and megabytes."""
    start = time.perf_counter()
    # A direct child would inherit the peak of this script.
    with (folder / "log").open("w") as log, tempfile.NamedTemporaryFile("r") as peak:
        timed = ["time", "--quiet", "--format=%M", "--output", peak.name, *command]
        status = subprocess.call(timed, cwd=folder, stdout=log, stderr=log)
        return status, time.perf_counter() - start, int(peak.read()) / 1024


class Program:
    """The runs' folders live as long as this object."""

    def __init__(self, executable: Path, jobs: int = 1) -> None:
        self.executable = executable.resolve()
        self.jobs = jobs
        self.scratch = tempfile.TemporaryDirectory(prefix="fulmar-")

    def run(self, arguments: Arguments, launcher: Sequence[str] = ()) -> Run:
        folder = Path(tempfile.mkdtemp(dir=self.scratch.name))
        command = [*launcher, str(self.executable), *map(str, arguments), "--output", str(folder)]
        status, seconds, megabytes = measure(command, folder)
        text = (folder / "log").read_text()
        if status not in (0, 1, 3) or not (folder / "result.json").exists():
            raise SystemExit(f"{' '.join(command)} ended with {status}:\n{text}")
        with (folder / "history.csv").open() as table:
            history = list(csv.DictReader(table))
        result = json.loads((folder / "result.json").read_text())
        return Run(folder, result, history, text, seconds, megabytes)

    def run_all(self, commands: Iterable[Arguments]) -> list[Run]:
        with ThreadPoolExecutor(self.jobs) as pool:
            return list(pool.map(self.run, commands))
