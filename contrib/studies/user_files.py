"""Public coordinate and mesh files as they are, and the shipped internal flows."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

import flows
from page import new_figure, save_figure, table
from program import DATA, ROOT, Program, Run

NO_DATA = "FULMAR_DATA_DIR did not hold the public files."
WEDGE_RATIO = 1.7065786

Array = NDArray[np.float64]


def warnings_of(run: Run) -> int:
    return run.log.count("Warning:")


def public_airfoils(program: Program) -> str:
    files = sorted((DATA / "airfoils").glob("*.dat"))
    if not files:
        return NO_DATA
    runs = program.run_all(flows.Flow(str(file), 0.25, 2).options("lift", 1e-4) for file in files)
    return table(["file", "status", "lift", "drag, which is 0", "unknowns", "warnings"],
                 [[f"`{file.name}`", run.result["status"], run.value_and_bar("lift", 5),
                   run.value_and_bar("drag", 5), f"{run.unknowns:,}", warnings_of(run)]
                  for file, run in zip(files, runs)])


def public_meshes(program: Program) -> str:
    files = sorted((DATA / "meshes").glob("*"))
    if not files:
        return NO_DATA
    runs = program.run_all(
        ["--mesh", file, "--tolerance", 3e-5,
         *(["--mach", 2] if "wedge" in file.name else ["--mach", 0.5, "--alpha", 1.25])]
        for file in files)
    wedge = next(run for file, run in zip(files, runs) if "wedge" in file.name)
    # The wedge's face is one unit long in x, and the rest of the walls has no load.
    ratio = 1 - wedge.value("lift") * 1.4 * 2**2 / 2
    return "\n\n".join([
        table(["file", "status", "lift", "first cells", "last cells", "levels"],
              [[f"`{file.name}`", run.result["status"], run.value_and_bar("lift"),
                run.history[0]["cells"], run.result["cells"], run.result["levels"]]
               for file, run in zip(files, runs)]),
        f"The wedge's lift gives a pressure ratio of {ratio:.7f}, against {WEDGE_RATIO}."])


def pressure_misses(x: Array, cp: Array, exact: Array) -> list[float]:
    """Both run from the trailing edge over the upper surface and back."""
    nose, exact_nose = int(np.argmin(x)), int(np.argmin(exact[:, 0]))
    misses: list[float] = []
    for part, rows in ((slice(nose, None, -1), exact[1:exact_nose]),
                       (slice(nose, None), exact[exact_nose + 1:-1])):
        misses += list(abs(np.interp(rows[:, 0], x[part], cp[part]) - rows[:, 1]))
    return misses


def two_elements(program: Program) -> str:
    folder = DATA / "multi_element"
    if not folder.exists():
        return NO_DATA
    names = ("Main", "Flap")
    run = program.run([word for name in names
                       for word in ("--airfoil", folder / f"williams_{name}Foil_N=300.csv")]
                      + ["--mach", 0.05, "--tolerance", 1e-4])
    surface: Any = np.genfromtxt(run.folder / "surface.csv", delimiter=",", names=True)
    figure, axes = new_figure(1, 1, 6, 3.6)
    misses = []
    for number, name in enumerate(names, 1):
        rows = surface[surface["element"] == number]
        exact = np.loadtxt(folder / f"williams_Cp_{name}_theoretical.csv", delimiter=",")
        misses += pressure_misses(rows["x"], rows["cp"], exact)
        axes[0, 0].plot(rows["x"], rows["cp"], color="C0", linewidth=1)
        axes[0, 0].plot(exact[:, 0], exact[:, 1], "k.", markersize=3)
    axes[0, 0].set(xlabel="x", ylabel="pressure coefficient")
    axes[0, 0].invert_yaxis()
    return "\n\n".join([
        f"The lift is {run.value_and_bar('lift', 4)}, against 3.7386 at Mach 0. The pressure "
        f"coefficient differs from the table by {np.median(misses):.3f} in the median, and by "
        f"less than {np.quantile(misses, 0.9):.3f} at nine points in ten.",
        save_figure(figure, "two_elements", "Fulmar's pressures, and Williams's as dots")])


def internal_flows(program: Program) -> str:
    cases = [("gaussian_bump", "entropy_error", 0.0),
             ("supersonic_vortex", "boundary_integral", 3.934863274),
             ("supersonic_vortex", "density_error", 0.0),
             ("wedge", "boundary_integral", WEDGE_RATIO),
             ("wedge", "drag", (WEDGE_RATIO - 1) / 2.8 * math.tan(math.radians(10)))]
    runs = program.run_all([ROOT / "prm" / f"{name}.prm"] for name, _, _ in cases)
    return table(["case", "output", "true error", "bar", "unknowns"],
                 [[f"`{name}.prm`", f"`{output}`", f"{abs(run.value(output) - truth):.1e}",
                   f"{run.bar(output):.1e}", f"{run.unknowns:,}"]
                  for run, (name, output, truth) in zip(runs, cases)])
