"""Flows with shocks for which no exact value is known."""

from pathlib import Path

import flows
from page import table
from program import DATA, Program, Run, settings


def lifting_transonic(program: Program) -> str:
    jobs = [(target, tolerance, fineness)
            for target, tolerance in (("drag", 2e-5), ("lift", 3e-4)) for fineness in (0.7, 1, 2)]
    runs = program.run_all(
        flows.LIFTING_TRANSONIC.options(target, tolerance)
        + [*settings(f"Geometry/First mesh fineness={fineness}")]
        for target, tolerance, fineness in jobs)
    return table(["target", "tolerance", "first fineness", "status", "lift", "drag", "unknowns"],
                 [[target, f"{tolerance:g}", fineness, run.result["status"],
                   run.value_and_bar("lift", 5), run.value_and_bar("drag"), f"{run.unknowns:,}"]
                  for run, (target, tolerance, fineness) in zip(runs, jobs)])


def outcome(run: Run) -> str:
    if not run.converged:
        return f"**{run.result['status']}**"
    return f"{run.value('drag'):.4f}" + ("†" if "Trying again" in run.log else "")


def robustness(program: Program) -> str:
    supercritical = DATA / "airfoils/rae2822.dat"
    airfoils = ["naca0012", "naca2412"] + ([str(supercritical)] if supercritical.exists() else [])
    columns = [(airfoil, alpha) for airfoil in airfoils for alpha in (0, 2)]
    machs = (0.3, 0.6, 0.7, 0.75, 0.8, 0.85, 0.95, 1.2, 2)
    runs = program.run_all(
        flows.Flow(airfoil, mach, alpha).options("drag", 2e-4) + [*settings("Output/Fields=false")]
        for mach in machs for airfoil, alpha in columns)
    rows = [[mach, *map(outcome, runs[k * len(columns):(k + 1) * len(columns)])]
            for k, mach in enumerate(machs)]
    return "\n\n".join([
        f"{sum(run.converged for run in runs)} of {len(runs)} runs converged. The slowest took "
        f"{max(run.seconds for run in runs):.0f} s.",
        table(["Mach", *(f"{Path(airfoil).stem}, {alpha}°" for airfoil, alpha in columns)], rows)])
