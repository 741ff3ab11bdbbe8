"""A model of one level on many ranks, from work that is measured on one."""

import math
import os

from micro import micro_benchmarks
from page import table
from program import Program, settings
from scaling import large_run

UNKNOWNS_PER_CELL = 40

# These are assumed.
GROWTH_PER_DOUBLING = 0.08
LATENCY = 2e-6
BANDWIDTH = 10e9
EXCHANGES_PER_ITERATION = 6
REDUCTIONS_PER_ITERATION = 10


def rank_model(program: Program) -> str:
    before = os.times()
    run = program.run([*large_run(120_000), *settings("Output/Fields=false")])
    after = os.times()
    # Processor time is the steadier measure on a shared machine.
    busy = (after.children_user + after.children_system
            - before.children_user - before.children_system) / run.seconds
    per_cell = {phase: busy * seconds / sum(run.column("cells"))
                for phase, seconds in run.result["phase_seconds"].items()}
    iterations = run.column("linear_iterations")[-1]
    factorisations = run.column("nonlinear_steps")[-1] + 1
    stored = (run.folder / "checkpoint").stat().st_size / run.column("cells")[-1]

    mesh, *splits = micro_benchmarks(program, "partition")
    cells = mesh["cells"]
    remesher = micro_benchmarks(program, "remesher", "fit_large/2000")[0]
    serial = {"remesher": cells / remesher["items_per_second"], "curved mesh": mesh["cpu_time"],
              "checkpoint and files": cells * per_cell["output"]}
    shared = cells * (per_cell["flow"] + per_cell["adjoint"] + per_cell["estimate"])
    alone = shared + sum(serial.values())

    rows = []
    for split in splits:
        ranks = split["ranks"]
        halo = 8 * UNKNOWNS_PER_CELL * split["longest_border"]
        messages = 3 * stored * cells / BANDWIDTH + iterations * (
            EXCHANGES_PER_ITERATION * (LATENCY + halo / BANDWIDTH)
            + (REDUCTIONS_PER_ITERATION + 2) * math.log2(ranks) * LATENCY)
        growth = 1 + GROWTH_PER_DOUBLING * math.log2(ranks)
        parts = [growth * shared / ranks, sum(serial.values()), split["cpu_time"],
                 factorisations * split["factor_seconds"] + iterations * split["solve_seconds"],
                 messages]
        rows.append([f"{ranks:.0f}", f"{halo / 1e3:.0f}", f"{split['separator_bytes'] / 1e6:.0f}",
                     *(f"{part:.2f}" for part in parts), f"{alone / sum(parts):.1f}"])

    named = ", ".join(f"{name} {seconds:.2f} s" for name, seconds in serial.items())
    return "\n\n".join([
        f"One level of {cells:,.0f} cells and {UNKNOWNS_PER_CELL * cells:,.0f} unknowns, with "
        f"{iterations:.0f} iterations and {factorisations:.0f} factorisations. On one rank the "
        f"solves and estimates take {shared:.1f} s, and the rest: {named}. The checkpoint has "
        f"{stored / UNKNOWNS_PER_CELL:.0f} bytes an unknown.",
        table(["ranks", "largest halo, kB", "largest separator, MB", "shared work, s",
               "whole mesh, s", "Zoltan, s", "separators, s", "messages, s", "modelled speed-up"],
              rows)])
