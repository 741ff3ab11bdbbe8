"""Whole processes in turns with a rival, on sections that no constant was chosen on."""

import os
import random
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import geometric_mean, median

import flows
import su2
from page import table
from program import ROOT, Program, Run, measure, settings

FIRST_RELEASE = "81da455"

POLAR = """
import sys, fulmar
points = fulmar.polar(airfoil=sys.argv[1], mach=float(sys.argv[2]), alpha=range(-2, 9),
                      tolerance=1e-4)
print(sum(point.status == "converged" for point in points))
"""


def random_flows(count: int, seed: int) -> list[flows.Flow]:
    numbers = random.Random(seed)
    return [flows.Flow(f"naca{numbers.randint(0, 4)}{numbers.randint(3, 5)}"
                       f"{numbers.randint(10, 18)}", round(numbers.uniform(0.2, 0.5), 2),
                       round(numbers.uniform(-1, 3), 1)) for _ in range(count)]


def released_program(program: Program) -> Program:
    """It is built once, beside the program."""
    source = program.executable.parent / FIRST_RELEASE
    build = source / "build"
    if not (build / "fulmar").exists():
        source.mkdir(exist_ok=True)
        subprocess.run(["tar", "-x", "-C", source], check=True,
                       input=subprocess.check_output(["git", "-C", ROOT, "archive", FIRST_RELEASE]))
        subprocess.check_call(["cmake", "-S", source, "-B", build], stdout=sys.stderr)
        subprocess.check_call(["cmake", "--build", build, "--target", "fulmar_program",
                               "--parallel", str(program.jobs)], stdout=sys.stderr)
    return Program(build / "fulmar")


def paired_runs(programs: list[Program], options: list[object]) -> list[Run]:
    """Each program's fastest of three runs. They take turns."""
    rounds = [[program.run(options) for program in programs] for _ in range(3)]
    return [min((runs[k] for runs in rounds), key=lambda run: run.seconds)
            for k in range(len(programs))]


def against_first_release(program: Program) -> str:
    programs = [released_program(program), program]
    rows = []
    for name, cases in (("main case", [flows.MAIN]), ("12 random flows", random_flows(12, 2027))):
        pairs = [paired_runs(programs, flow.options("lift", 1e-6)) for flow in cases]
        ratios = [old.seconds / new.seconds for old, new in pairs]
        row = [name]
        for runs in zip(*pairs):
            row += [f"{geometric_mean(run.seconds for run in runs):.2f}",
                    f"{geometric_mean(run.unknowns for run in runs):,.0f}"]
        spread = f" ({min(ratios):.1f} to {max(ratios):.1f})" * (len(ratios) > 1)
        rows.append([*row, f"{geometric_mean(ratios):.2f}{spread}"])
    return table(["lift to 1e-6", f"{FIRST_RELEASE}, s", "unknowns", "Fulmar, s", "unknowns",
                  "times as fast"], rows)


def package_libraries(program: Program) -> str:
    package = Path(subprocess.check_output([ROOT / "contrib/package"], text=True, env={
        **os.environ, "FULMAR_BUILD_DIR": str(program.executable.parent / "package")}).strip())
    root = Path(tempfile.mkdtemp(dir=program.scratch.name))
    subprocess.check_call(["dpkg-deb", "--extract", package, root])
    packed = Program(root / "usr/bin/fulmar")

    # The loader takes the next library down if it is told to ignore a feature.
    rivals = {"native build": (program, ""), "package, as it loads here": (packed, ""),
              "package, without AVX-512": (packed, "-AVX512F"),
              "package, without AVX2": (packed, "-AVX512F,-AVX2")}
    options = flows.MAIN.options("lift", 1e-6) + [*settings(
        "Adaptation/Mode=fixed", "Discretization/Degree=5", "Geometry/First mesh fineness=1.5")]
    rounds = [[rival.run(options, ["env", f"GLIBC_TUNABLES=glibc.cpu.hwcaps={ignored}"]).seconds
               for rival, ignored in rivals.values()] for _ in range(5)]
    times = [min(column) for column in zip(*rounds)]
    return table(["library", "seconds", "over the native build's"],
                 ([name, f"{time:.2f}", f"{time / times[0]:.2f}"]
                  for name, time in zip(rivals, times)))


def python_polars(program: Program) -> str:
    times, n_converged = [], 0
    cases = random_flows(8, 2028)
    for flow in cases:
        folder = Path(tempfile.mkdtemp(dir=program.scratch.name))
        status, seconds, _ = measure(
            ["env", f"PYTHONPATH={program.executable.parent / 'python'}", sys.executable, "-c",
             POLAR, flow.airfoil, str(flow.mach / 1.5)], folder)
        text = (folder / "log").read_text()
        if status != 0:
            raise SystemExit(text)
        times.append(seconds / 11)
        n_converged += int(text)
    return (f"A point takes {median(times):.3f} s in the median of {len(cases)} polars, and from "
            f"{min(times):.3f} to {max(times):.3f} s. {n_converged} of {11 * len(cases)} points "
            "met their tolerance.")


def transonic_lift(program: Program) -> str:
    executable = shutil.which("SU2_CFD")
    if executable is None:
        raise SystemExit("This benchmark needs SU2_CFD on the PATH. conda-forge has it as su2.")
    sections = ["naca0012", "naca0010", "naca0011", "naca0013", "naca1410", "naca1312", "naca2310"]
    cases = [flows.Flow(section, 0.8, 1.25).options("lift", 1e-4) for section in sections]
    before = [program.run(case) for case in cases]
    rival = su2.solve(executable, 256, 0.8, 1.25)
    rows = [["SU2, `naca0012`", f"{rival['lift']:.6f}", f"{rival['unknowns']:,}",
             f"{rival['seconds']:.1f}", ""]]
    for section, case, run in zip(sections, cases, before):
        seconds = (run.seconds + program.run(case).seconds) / 2
        rows.append([f"Fulmar, `{section}`", run.value_and_bar("lift"), f"{run.unknowns:,}",
                     f"{seconds:.1f}", f"{rival['seconds'] / seconds:.0f}"])
    return table(["solver, section", "lift", "unknowns", "seconds", "times sooner"], rows)
