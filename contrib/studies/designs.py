"""Shape design and warm starts, each against runs from cold."""

import csv
import random
import sys
import tempfile
from pathlib import Path

import numpy as np
import numpy.typing as npt

from page import table
from program import DATA, Program, Run, measure

Array = npt.NDArray[np.float64]


def naca_points(camber: float, place: float, thickness: float, n_points: int) -> Array:
    """A four-digit section with a closed trailing edge, from there over the upper side."""
    roots = np.sin(np.linspace(1, -1, n_points) * np.pi / 2)
    x = roots ** 2
    half = 5 * thickness * (
        0.2969 * roots - np.sign(roots) * x * (0.126 + x * (0.3516 - x * (0.2843 - 0.1036 * x))))
    factor = camber / np.where(x < place, place, 1 - place) ** 2
    angle = np.arctan(2 * factor * (place - x))
    return np.column_stack([x - half * np.sin(angle),
                            camber - factor * (x - place) ** 2 + half * np.cos(angle)])


def sizes(points: Array) -> tuple[float, float]:
    """The greatest thickness and the area of a design's points."""
    x, y = points.T
    return float(np.max(y - y[::-1])), float(np.sum(x * np.roll(y, -1) - y * np.roll(x, -1)) / 2)


def count_steps(run: Run) -> str:
    with (run.folder / "design_history.csv").open() as file:
        outcomes = [row["outcome"] for row in csv.DictReader(file)]
    n_taken = outcomes.count("accepted")
    return f"{n_taken} of {n_taken + outcomes.count('rejected') + outcomes.count('failed')}"


def drag_rows(program: Program, flows: list[tuple[object, float, float]]) -> str:
    cases = [["--mach", mach, "--lift", lift] for _, mach, lift in flows]
    designs = program.run_all([["--airfoil", flow[0], *case, "--minimize", "drag"]
                               for flow, case in zip(flows, cases)])
    reruns = program.run_all([["--airfoil", run.folder / "optimized.dat", "--mach", flow[1],
                               "--alpha", run.result["alpha"], "--target", "drag",
                               "--tolerance", 3e-5] for run, flow in zip(designs, flows)])
    rows = []
    for (airfoil, mach, lift), design, again in zip(flows, designs, reruns):
        with (design.folder / "design_history.csv").open() as file:
            first = next(csv.DictReader(file))
        thickness, area = sizes(np.loadtxt(design.folder / "optimized.dat", skiprows=1))
        rows.append([f"`{Path(str(airfoil)).stem}`", mach, lift, f"{float(first['objective']):.4f}",
                     design.value_and_bar("drag"), again.value_and_bar("drag"),
                     again.value_and_bar("lift", 4),
                     f"{thickness / float(first['thickness']):.3f}, "
                     f"{area / float(first['area']):.3f}",
                     count_steps(design), design.result["status"], f"{design.seconds:.0f}"])
    return table(["section", "Mach", "lift", "first drag", "last drag", "drag from cold",
                  "lift from cold", "thickness and area, over the first", "steps taken", "status",
                  "seconds"], rows)


def drag_designs(program: Program) -> str:
    rae = DATA / "airfoils/rae2822.dat"
    flows: list[tuple[object, float, float]] = [("naca0012", 0.8, 0.33)]
    return drag_rows(program, flows + [(rae, 0.73, 0.8)] * rae.exists())


def random_designs(program: Program) -> str:
    """Korn's rule puts the last shock-free Mach number near 0.95 - thickness - lift / 10."""
    draw = random.Random(2026)
    flows: list[tuple[object, float, float]] = []
    for _ in range(6):
        camber, thickness = draw.randint(0, 3), draw.randint(9, 14)
        lift = round(draw.uniform(0.3, 0.7), 2)
        mach = round(draw.uniform(0.9, 0.94) - thickness / 100 - lift / 10, 3)
        flows.append((f"naca{camber}{camber and draw.randint(3, 5)}{thickness:02}", mach, lift))
    return drag_rows(program, flows)


def distance_from(points: Array, outline: Array) -> float:
    """The largest of the points' distances from a fine polygon."""
    sides = np.diff(outline, axis=0)
    offsets = points[:, None] - outline[:-1]
    shares = np.clip(np.sum(offsets * sides, axis=2) / np.sum(sides ** 2, axis=1), 0, 1)
    return float(np.linalg.norm(offsets - shares[:, :, None] * sides, axis=2).min(axis=1).max())


def pressure_fits(program: Program) -> str:
    flows = [("2412", 0.5, 2), ("4309", 0.2, -1), ("1515", 0.4, 4)]
    cases = [["--mach", mach, "--alpha", alpha] for _, mach, alpha in flows]
    wanted = program.run_all([["--airfoil", f"naca{flow[0]}", *case, "--tolerance", 1e-6]
                              for flow, case in zip(flows, cases)])
    fits = program.run_all([["--airfoil", "naca0012", *case, "--pressures",
                             run.folder / "surface.csv"] for run, case in zip(wanted, cases)])
    rows = []
    for (digits, mach, alpha), fit in zip(flows, fits):
        truth = naca_points(int(digits[0]) / 100, int(digits[1]) / 10, int(digits[2:]) / 100, 8001)
        distance = distance_from(np.loadtxt(fit.folder / "optimized.dat", skiprows=1), truth)
        rows.append([f"`naca{digits}`", mach, alpha, f"{fit.value('pressure_misfit'):.1e}",
                     f"{distance:.1e}", count_steps(fit), fit.result["status"],
                     f"{fit.seconds:.0f}"])
    return table(["pressures of", "Mach", "angle", "misfit", "largest distance, in chords",
                  "steps taken", "status", "seconds"], rows)


def warm_starts(program: Program) -> str:
    """Each change is a smooth random wave of up to 1e-3 chords. Times are the runs' own."""
    draw = random.Random(2026)
    folder = Path(tempfile.mkdtemp(dir=program.scratch.name))
    rows = []
    for machs, target, tolerance in (((0.2, 0.5), "lift", 1e-4), ((0.2, 0.5), "lift", 1e-6),
                                     ((0.74, 0.78), "drag", 1e-4), ((0.74, 0.78), "lift", 1e-3)):
        ratios, differences = [], []
        for _ in range(5):
            points = naca_points(draw.uniform(0, 0.02), 0.5, draw.uniform(0.1, 0.13), 201)
            wave = np.sin(draw.randint(1, 4) * np.pi * np.sqrt(points[:, 0].clip(0, 1))
                          * np.sign(np.linspace(1, -1, 201)))
            np.savetxt(folder / "old.dat", points)
            np.savetxt(folder / "new.dat", points + np.outer(wave, [0, draw.uniform(-1e-3, 1e-3)]))
            case = ["--mach", draw.uniform(*machs), "--alpha", draw.uniform(0.5, 1.5), "--target",
                    target, "--tolerance", tolerance, "--set", "Output/Fields=false", "--airfoil"]
            old = program.run([*case, folder / "old.dat"])
            cold = program.run([*case, folder / "new.dat"])
            warm = program.run([*case, folder / "new.dat", "--start", old.folder])
            ratios.append(warm.result["seconds"] / cold.result["seconds"])
            differences.append(max(abs(warm.value(name) - cold.value(name))
                                   / (warm.bar(name) + cold.bar(name))
                                   for name in ("lift", "drag", "moment")))
        rows.append([f"{machs[0]} to {machs[1]}", f"{target} to {tolerance:.0e}",
                     f"{np.median(ratios):.2f}", f"{min(ratios):.2f} to {max(ratios):.2f}",
                     f"{max(differences):.2f}"])
    return table(["Mach", "target", "warm over cold, median of 5", "range",
                  "largest difference, in the sum of the bars"], rows)


ENDURANCE = """
import os, resource, signal, threading, time
import fulmar

def megabytes():
    with open("/proc/self/statm") as file:
        return int(file.read().split()[1]) * resource.getpagesize() / 1e6

sizes, result = [], None
for count in range(1100):
    try:
        result = fulmar.solve(airfoil=f"naca00{10 + count % 5}", alpha=1, max_levels=1, start=
                              result if count % 2 else None, mach=-1 if count % 10 == 0 else 0.4,
                              callback=repr, parameters={"Discretization/Degree": 0})
    except fulmar.InputError:
        pass
    sizes.append(megabytes())
print(f"{sizes[99]:.1f} {sizes[-1]:.1f}", end=" ")

signal.signal(signal.SIGINT, signal.default_int_handler)
delays = []
for wait in (0.02, 0.5, 2, 8):
    threading.Timer(wait, os.kill, (os.getpid(), signal.SIGINT)).start()
    start = time.perf_counter()
    try:
        fulmar.solve(alpha=1, tolerance=1e-12)
    except KeyboardInterrupt:
        delays.append(time.perf_counter() - start - wait)
print(f"{max(delays):.3f}")
"""


def python_endurance(program: Program) -> str:
    folder = Path(tempfile.mkdtemp(dir=program.scratch.name))
    status, _, _ = measure(["env", f"PYTHONPATH={program.executable.parent / 'python'}",
                            sys.executable, "-c", ENDURANCE], folder)
    text = (folder / "log").read_text()
    if status != 0:
        raise SystemExit(text)
    return table(["MB after 100 small calls", "after 1,000 more",
                  "longest of four waits for `KeyboardInterrupt`, s"], [text.split()])
