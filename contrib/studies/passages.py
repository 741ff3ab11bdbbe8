"""Bodies of revolution, nozzles and cascades, against what is known of them exactly."""

import math
import random
from collections.abc import Callable
from pathlib import Path
from statistics import median

import numpy as np
from page import table
from program import ROOT, Program, Run, settings
from shocks import surface


def root_of(function: Callable[[float], float], low: float, high: float) -> float:
    """By bisection, of a function that rises."""
    for _ in range(50):
        middle = (low + high) / 2
        low, high = (middle, high) if function(middle) < 0 else (low, middle)
    return low


def cone_pressure(mach: float, degrees: float) -> float:
    """The coefficient by Taylor and Maccoll's equation, in speeds over the greatest one."""
    def slopes(angle: float, u: float, v: float) -> tuple[float, float]:
        square = 0.2 * (1 - u * u - v * v)
        return v, (v * v * u - square * (2 * u + v / math.tan(angle))) / (square - v * v)

    def at_wall(shock: float) -> tuple[float, float]:
        speed = (1 + 5 / mach ** 2) ** -0.5
        normal = (mach * math.sin(shock)) ** 2
        u, v = speed * math.cos(shock), -speed * math.sin(shock) * (normal + 5) / (6 * normal)
        behind = 1 - u * u - v * v
        step = (math.radians(degrees) - shock) / 1000
        for angle in (shock + k * step for k in range(1000)):
            # Far within the cone that this shock belongs to, the equation is singular.
            if v > 0.05:
                break
            a = slopes(angle, u, v)
            b = slopes(angle + step / 2, u + step / 2 * a[0], v + step / 2 * a[1])
            c = slopes(angle + step / 2, u + step / 2 * b[0], v + step / 2 * b[1])
            d = slopes(angle + step, u + step * c[0], v + step * c[1])
            u += step / 6 * (a[0] + 2 * b[0] + 2 * c[0] + d[0])
            v += step / 6 * (a[1] + 2 * b[1] + 2 * c[1] + d[1])
        return v, (7 * normal - 1) / 6 * ((1 - u * u - v * v) / behind) ** 3.5

    weakest = max(math.asin(1 / mach), math.radians(degrees)) + 1e-3
    shock = root_of(lambda angle: at_wall(angle)[0], weakest, math.radians(62))
    return (at_wall(shock)[1] - 1) / (0.7 * mach ** 2)


def body_file(program: Program, name: str, points: list[tuple[float, float]]) -> Path:
    file = Path(program.scratch.name) / f"{name}.dat"
    file.write_text("".join(f"{x!r} {r!r}\n" for x, r in points))
    return file


def cone_options(program: Program, mach: float, degrees: float, tolerance: float) -> list[object]:
    file = body_file(program, f"cone_{degrees}", [(0, 0), (1, math.tan(math.radians(degrees)))])
    return ["--body", file, "--mach", mach, "--tolerance", tolerance, "--threads", 1]


def survey_line(runs: list[Run], what: str) -> str:
    return (f"{sum(run.converged for run in runs)} of {len(runs)} {what} converged, in a median of "
            f"{median(run.seconds for run in runs):.1f} s.")


def cones(program: Program) -> str:
    main = program.run([ROOT / "prm/naca0012_subsonic.prm", "--threads", 1])
    rows = []
    for degrees, truth in ((10, 0.10447086), (20, 0.32554531)):
        run = program.run(cone_options(program, 2, degrees, 1e-5))
        rows.append([f"{degrees}°", f"{run.value('drag') - truth:.1e}", f"{run.bar('drag'):.1e}",
                     f"{run.unknowns:,}", f"{run.seconds / main.seconds:.1f}"])

    numbers = random.Random(18)
    flows = [(round(numbers.uniform(1.6, 6), 2), round(numbers.uniform(7, 28), 1))
             for _ in range(20)]
    runs = program.run_all([*cone_options(program, *flow, 1e-4), "--max-seconds", 30]
                           for flow in flows)
    shares = [abs(run.value("drag") - cone_pressure(*flow)) / run.bar("drag")
              for run, flow in zip(runs, flows)]
    heading = ["half-angle", "true error", "bar", "unknowns", "time over the main case's"]
    return (table(heading, rows)
            + "\n\n" + survey_line(runs, "random cones (Mach 1.6 to 6, 7° to 28°, to 1e-4)")
            + f" {sum(share <= 1 for share in shares)} bars held, and the largest error was "
            f"{max(shares):.2f} bars.")


def spindles(program: Program) -> str:
    numbers = random.Random(18)
    commands = []
    for k in range(24):
        radius, skew = numbers.uniform(0.03, 0.15), numbers.uniform(-0.4, 0.4)
        power = (0.5, 0.75, 1)[k % 3]
        stations = ((1 - np.cos(np.linspace(0, math.pi, 81))) / 2).tolist()
        points = [(x, radius * (4 * x * (1 - x)) ** power * (1 + skew * (x - 0.5)))
                  for x in stations]
        commands.append(["--body", body_file(program, f"spindle_{k}", points), "--threads", 1,
                         "--mach", numbers.uniform(0.2, 0.7), "--tolerance", 10 ** -(5 + k % 2)])
    runs = program.run_all(commands)
    shares = [abs(run.value("drag")) / run.bar("drag") for run in runs if run.converged]
    return (survey_line(runs, "random closed bodies in subcritical flow, to 1e-5 or 1e-6,")
            + f" {sum(share <= 1 for share in shares)} bars held their drag of zero, and the "
            f"largest error was {max(shares):.2f} bars.")


def sphere_file(program: Program, name: str, last_angle: float) -> Path:
    return body_file(program, name, [(-math.cos(angle) / 2, math.sin(angle) / 2)
                                     for angle in np.linspace(0, last_angle, 101).tolist()])


def spheres(program: Program) -> str:
    whole = sphere_file(program, "sphere", math.pi)
    slow, solid = program.run_all([["--body", whole, "--mach", 0.3, "--tolerance", 1e-7],
                                   [ROOT / "prm/sphere.prm"]])
    x, cp = np.array(sorted((float(row["x"]), float(row["cp"])) for row in surface(slow))).T
    points = np.array([[float(row[key]) for key in ("x", "y", "z", "cp")]
                       for row in surface(solid)])
    stations = points[:, 0] / np.linalg.norm(points[:, :3], axis=1) / 2
    misfit = np.sqrt(np.mean((points[:, 3] - np.interp(stations, x, cp)) ** 2))

    tolerances = [2e-3, 1e-3, 5e-4, 3e-4]
    nose = sphere_file(program, "nose", math.pi / 2)
    rows = []
    for tolerance, run in zip(tolerances, program.run_all(
            ["--body", nose, "--mach", 4, "--tolerance", t, "--threads", 1] for t in tolerances)):
        pitot = 1 + 11.2 * max(float(row["cp"]) for row in surface(run))
        rows.append([f"{tolerance:.0e}", run.value_and_bar("drag", 5),
                     f"{100 * (pitot / 21.068081 - 1):+.2f} %", f"{run.seconds:.0f}"])
    return (f"At Mach 0.3 the drag is {slow.value('drag'):.1e} ± {slow.bar('drag'):.1e}, and the "
            f"pressure coefficient differs from that of `sphere.prm` by {misfit:.0e} in the root "
            "mean square. The front half at Mach 4:\n\n"
            + table(["tolerance", "drag", "error of the pitot pressure", "s"], rows))


def nozzles(program: Program) -> str:
    case = ROOT / "prm/nozzle.prm"
    rows = []
    for radius in (10, 50):
        half = 0.01 * math.sqrt(radius)
        options = [case, "--back-pressure", 0, "--target", "discharge_coefficient", "--tolerance",
                   1e-7, *settings(f"Geometry/Ceiling=0.01 + {50 / radius} * x^2",
                                   f"Geometry/Extent={-1.2 * half},{half}")]
        out, back = program.run_all([options, options + settings("Goal/Output boundaries=inlet")])
        flow = out.value("mass_flow")
        rows.append([radius, out.value_and_bar("discharge_coefficient", 8),
                     f"{1 - 2.4 / 96 / radius ** 2:.8f}",
                     f"{abs(back.value('mass_flow') / flow + 1):.0e}"])

    numbers = random.Random(18)
    commands = []
    for k in range(18):
        rise, length = numbers.uniform(0.15, 0.5), numbers.uniform(0.035, 0.05)
        ratio = numbers.uniform(*[(0, 0.2), (0.78, 0.85), (0.985, 0.999)][k % 3])
        ceiling = f"0.01 * (1 + {rise} * (1 - exp(-(x / {length})^2)))"
        commands.append([case, "--back-pressure", 1e6 * ratio, "--max-seconds", 30, "--threads", 1,
                         *settings(f"Geometry/Ceiling={ceiling}",
                                   f"Geometry/Axisymmetric={str(k % 2 == 0).lower()}")])
    return (table(["wall's radius over the throat's", "discharge coefficient", "Hall's first term",
                   "inflow against outflow"], rows) + "\n\n"
            + survey_line(program.run_all(commands),
                          "random round and plane nozzles, a third in each regime,"))


def lossless_imbalance(run: Run, pitch: float) -> float:
    """The force along x less that of the far states which have the run's force along y."""
    mach, alpha = run.result["mach"], math.radians(run.result["alpha"])
    force = complex(run.value("drag"), run.value("lift")) * np.exp(1j * alpha)
    force *= mach ** 2 / (2 * pitch)
    flux = mach * math.cos(alpha)
    across = mach * math.sin(alpha) - force.imag / flux
    density = 1.0
    for _ in range(500):
        density = (1 + 0.2 * (mach ** 2 - across ** 2 - (flux / density) ** 2)) ** 2.5
    balance = flux * (flux - flux / density) + (1 - density ** 1.4) / 1.4
    return float(abs(force.real - balance) * 2 * pitch / mach ** 2)


def cascades(program: Program) -> str:
    numbers = random.Random(18)

    def random_row(machs: tuple[float, float], pitches: tuple[float, float]) -> list[object]:
        stagger = round(numbers.uniform(0, 50), 1)
        return ["--pitch", round(numbers.uniform(*pitches), 2), "--stagger", stagger, "--airfoil",
                f"naca{numbers.randint(1, 5)}4{numbers.randint(8, 12):02}", "--threads", 1,
                "--alpha", stagger + round(numbers.uniform(2, 5), 1),
                "--mach", round(numbers.uniform(*machs), 3), "--max-seconds", 40]

    slow = [random_row((0.15, 0.45), (0.6, 3)) + ["--tolerance", 1e-6] for _ in range(16)]
    runs = program.run_all(slow)
    worst = max(lossless_imbalance(run, float(str(row[1]))) for run, row in zip(runs, slow))
    fast = program.run_all([random_row((0.68, 0.76), (1.2, 3)) for _ in range(10)])
    n_shocked = sum(run.value("loss_coefficient") > 1e-4 for run in fast)
    pitches = [10, 100, 1000]
    wide = program.run_all(["--pitch", pitch, "--mach", 0.5, "--tolerance", 1e-6, "--alpha",
                            1.25 + math.degrees(0.17896176 / (4 * pitch))] for pitch in pitches)
    return "\n".join([
        "- " + survey_line(runs, "random subcritical cascades, to 1e-6,")
        + f" Their axial force was within {worst:.0e} of the balance of the far states.",
        "- " + survey_line(fast, "random cascades at Mach 0.68 to 0.76, to 1e-4,")
        + f" {n_shocked} had shocks with a loss coefficient above 1e-4.",
        "- At the mean of the two angles, the NACA0012's lift differs from the single section's by "
        + ", ".join(f"{run.value('lift') - 0.17896176:.1e} at a pitch of {pitch}"
                    for run, pitch in zip(wide, pitches)) + "."])
