"""Sweeps against separate runs, and derivatives against differences of runs."""

import csv
import tempfile
from pathlib import Path
from typing import Any

import numpy as np

from page import table
from program import Program, Run, measure

FORCES = ("lift", "drag", "moment")


def polar_times(program: Program) -> str:
    rows = []
    for airfoil, mach, alpha, tolerance in (("naca2412", "0.3", "-2:8:1", 1e-4),
                                            ("naca0012", "0.5", "0:2.5:0.25", 1e-5),
                                            ("naca0012", "0.7:0.8:0.01", "0", 1e-4),
                                            ("naca0012", "0.75", "1:2:0.1", 1e-3),
                                            ("naca2412", "0.72", "0.5:1.5:0.1", 1e-4)):
        case = ["--airfoil", airfoil, "--tolerance", str(tolerance),
                "--target", "drag" if ":" in mach else "lift"]
        folder = Path(tempfile.mkdtemp(dir=program.scratch.name))
        _, seconds, _ = measure([str(program.executable), *case, "--mach", mach, "--alpha", alpha,
                                 "--output", str(folder)], folder)
        with (folder / "polar.csv").open() as file:
            points = list(csv.DictReader(file))
        runs = [program.run([*case, "--mach", point["mach"], "--alpha", point["alpha"]])
                for point in points]
        worst = max(abs(float(point[name]) - run.value(name))
                    / (float(point[f"{name}_error"]) + run.bar(name))
                    for point, run in zip(points, runs) for name in FORCES)
        separate = sum(run.seconds for run in runs)
        rows.append([f"`{airfoil}`", mach, alpha, f"{case[-1]} to {tolerance:.0e}",
                     sum(point["status"] == "converged" for point in points), f"{seconds:.1f}",
                     f"{separate:.1f}", f"{seconds / separate:.2f}", f"{worst:.2f}"])
    return table(["section", "Mach", "angle", "target", "points converged", "sweep, s",
                  "separate, s", "ratio", "largest difference, in the sum of the bars"], rows)


def write_bumped_naca0012(path: Path, side: str, peak: float, height: float) -> None:
    angle = np.linspace(np.pi, -np.pi, 401)
    x = (1 - np.cos(angle)) / 2
    sign = np.where(angle < 0, -1, 1)
    thickness = 0.6 * (0.2969 * np.sqrt(x) + np.polyval([-0.1036, 0.2843, -0.3516, -0.126, 0], x))
    bump = np.sin(np.pi * x ** (np.log(0.5) / np.log(peak))) ** 3
    y = sign * (thickness + height * bump * (sign == (1 if side == "upper" else -1)))
    np.savetxt(path, np.column_stack([x, y]), fmt="%.15f")


def derivatives(program: Program) -> str:
    return derivative_table(program, 0.5, 3e-7)


def transonic_derivatives(program: Program) -> str:
    return derivative_table(program, 0.77, 1e-4, 2)


def derivative_table(program: Program, own_mach: float, tolerance: float, scale: float = 1) -> str:
    """The steps are in proportion to `scale`."""
    def run_at(alpha: float = 1.25, mach: float = own_mach, airfoil: object = "naca0012") -> Run:
        return program.run(["--airfoil", airfoil, "--alpha", alpha, "--mach", mach,
                            "--tolerance", tolerance])

    def rows_of(variable: str, adjoint: list[Any], pair: list[Run], step: float) -> list[str]:
        slopes = [(pair[0].value(name) - pair[1].value(name)) / (2 * step) for name in FORCES]
        return [variable, *(f"{float(value):.6f} / {slope:.6f}" if value else f"none / {slope:.6f}"
                            for value, slope in zip(adjoint, slopes))]

    centre = run_at()
    rows = [rows_of("angle, per degree", [centre.result[name]["d_alpha"] for name in FORCES],
                    [run_at(alpha=1.25 + sign * 0.1 * scale) for sign in (1, -1)], 0.1 * scale),
            rows_of("Mach number", [centre.result[name]["d_mach"] for name in FORCES],
                    [run_at(mach=own_mach + sign * 0.005) for sign in (1, -1)], 0.005)]
    with (centre.folder / "shape_derivatives.csv").open() as file:
        modes = list(csv.DictReader(file))
    for mode in (modes[k] for k in (0, 4, 9, 11, 17)):
        pair = []
        for height in (5e-4 * scale, -5e-4 * scale):
            path = centre.folder / "bumped.dat"
            write_bumped_naca0012(path, mode["side"], float(mode["peak"]), height)
            pair.append(run_at(airfoil=path))
        rows.append(rows_of(f"{mode['side']} bump at {float(mode['peak']):.2f}",
                            [mode[f"d_{name}"] for name in FORCES], pair, 5e-4 * scale))
    return table(["by", *(f"{name}: adjoint / difference" for name in FORCES)], rows)
