"""How the cost grows with the unknowns, and falls with ranks and threads."""

import flows
from page import table
from program import Program, settings


def large_run(max_unknowns: int) -> list[object]:
    return flows.MAIN.options("lift", 1e-9) + [
        "--max-unknowns", max_unknowns, *settings("Adaptation/Mode=h", "Discretization/Degree=3")]


def scaling(program: Program) -> str:
    large = large_run(1_300_000)
    runs = {"1 core, small": program.run(large_run(120_000)),
            "1 core": program.run(large),
            "2 threads": program.run([*large, "--threads", 2]),
            "2 ranks": program.run(large, ["mpirun", "-n", "2"])}
    rows = []
    for name, run in runs.items():
        solved = sum(run.column("unknowns"))
        largest = max(run.column("unknowns"))
        rows.append([name, f"{largest:,.0f}", f"{solved:,.0f}", f"{run.seconds:.1f}",
                     f"{1e6 * run.seconds / solved:.1f}",
                     f"{1024 * run.megabytes / largest:.2f}"])
    return table(["run", "most unknowns", "of all levels", "seconds",
                  "µs per unknown of all levels", "kB per unknown, largest process"], rows)
