"""Runs that are killed, and the memory that runs say they need."""

import json
import os
import random
import re
import signal
import subprocess
import tempfile
import time
from pathlib import Path

from page import table
from program import Program, launcher, settings

CASE = ["--airfoil", "naca2412", "--mach", "0.5", "--alpha", "2", "--tolerance", "1e-5"]


def kill_after(command: list[str], folder: Path, seconds: float) -> None:
    """The seconds count from the first file, which leaves out the start of the processes."""
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    while process.poll() is None and not (folder / "parameters.prm").exists():
        time.sleep(0.005)
    time.sleep(seconds)
    # A launcher puts each rank in a process group of its own.
    children = Path(f"/proc/{process.pid}/task/{process.pid}/children").read_text().split()
    for victim in [*map(int, children), process.pid]:
        try:
            os.kill(victim, signal.SIGKILL)
        except ProcessLookupError:
            pass
    process.wait()


def killed_runs(program: Program) -> str:
    unbroken = program.run(CASE)
    chance = random.Random(8)
    rows: dict[tuple[int, int], list[tuple[bool, bool, float]]] = {}
    for trial in range(20):
        ranks = [(1, 1), (1, 2), (2, 1), (2, 3)][trial % 4]
        folder = Path(tempfile.mkdtemp(dir=program.scratch.name))
        command = [str(program.executable), *CASE, "--output", str(folder)]
        moment = chance.random() * unbroken.result["seconds"] / ranks[0]
        kill_after([*launcher(ranks[0]), *command], folder, moment)
        log = subprocess.run([*launcher(ranks[1]), *command, "--resume"], check=True,
                             capture_output=True, text=True).stdout
        result = json.loads((folder / "result.json").read_text())
        rows.setdefault(ranks, []).append((
            "goes on from" in log, result["status"] == "converged",
            abs(result["lift"]["value"] - unbroken.value("lift"))))
    return table(["ranks before", "ranks after", "kills", "found a checkpoint", "converged",
                  "largest change of the lift"],
                 [[*ranks, len(trials), sum(trial[0] for trial in trials),
                   sum(trial[1] for trial in trials), f"{max(trial[2] for trial in trials):.1e}"]
                  for ranks, trials in rows.items()])


def memory_estimates(program: Program) -> str:
    floor = program.run(["--max-levels", 1, *settings("Discretization/Degree=0")]).megabytes
    rows = []
    for name, domain, degree, fineness, levels in (
            ("triangles, degree 1", "airfoil", 1, 12, 1),
            ("triangles, degree 8", "airfoil", 8, 1, 1),
            ("triangles, the last of 8 adapted levels", "airfoil", 2, 1, 8),
            ("hexahedra, degree 1", "bump channel", 1, 4, 1),
            ("hexahedra, degree 4", "bump channel", 4, 2, 1)):
        run = program.run(["--max-levels", levels, "--mach", 0.3, "--tolerance", 1e-9, *settings(
            f"Geometry/Domain={domain}", f"Discretization/Degree={degree}",
            f"Geometry/First mesh fineness={fineness}")])
        # A run without memory says what the level of its checkpoint needs.
        refusal = subprocess.run([program.executable, "--resume", "--output", run.folder,
                                  *settings("Goal/Max gigabytes=1e-6")],
                                 capture_output=True, text=True, check=False).stdout
        needed = re.findall(r"needs about (\S+) GB", refusal)[0]
        rows.append([name, f"{run.column('unknowns')[-1]:,.0f}", f"{1000 * float(needed):.0f}",
                     f"{(run.megabytes - floor) * 1.048576:.0f}"])
    return table(["mesh", "unknowns", "estimated MB", "measured MB above the least run"], rows)
