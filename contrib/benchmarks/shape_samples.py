"""What other shapes of the cells would gain in subsonic flow, as shape_samples.cc finds it."""

import subprocess
import tempfile

import flows
from page import table
from program import Program

CASES = [(flows.MAIN, 1e-4), (flows.MAIN, 1e-6), (flows.NEARLY_CRITICAL, 1e-5),
         (flows.Flow("naca4415", 0.3, 2), 1e-5)]


def shape_samples(program: Program) -> str:
    executable = program.executable.parent / "contrib/benchmarks/benchmark_shape_samples"
    rows = []
    for flow, tolerance in CASES:
        arguments = [executable, flow.airfoil, flow.mach, flow.alpha, tolerance,
                     tempfile.mkdtemp(dir=program.scratch.name)]
        real, layers = (
            [float(word) for word in line.split()[1:]] for line in subprocess.check_output(
                list(map(str, arguments)), text=True, stderr=subprocess.DEVNULL).splitlines())
        n_cells, rate, alone, together = real
        # The error falls like size^rate, and the unknowns grow like size^-2.
        rows.append([flow, f"{tolerance:.0e}", f"{n_cells:.0f}", f"{rate:.1f}", f"{alone:.2f}",
                     f"{together:.2f}", f"{together ** (2 / rate):.2f}", f"{layers[3]:.2f}"])
    return table(["flow", "lift to", "cells", "rate by the size", "error, each cell alone",
                  "error, as a mesh", "unknowns, as a mesh", "error of layers, as a mesh"], rows)
