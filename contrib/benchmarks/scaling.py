"""How the cost grows with the unknowns, and falls with ranks and threads."""

import functools

import flows
from page import table
from program import Program, Run, settings

LARGEST = 1_250_000


def large_run(max_unknowns: int) -> list[object]:
    return flows.MAIN.options("lift", 1e-9) + [
        "--max-unknowns", max_unknowns, *settings("Adaptation/Mode=h", "Discretization/Degree=3")]


@functools.cache
def one_core_run(program: Program) -> Run:
    return program.run(large_run(LARGEST))


def scaling(program: Program) -> str:
    large = large_run(LARGEST)
    runs = {"1 core, small": program.run(large_run(LARGEST // 10)),
            "1 core": one_core_run(program),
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
