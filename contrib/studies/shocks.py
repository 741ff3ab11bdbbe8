"""Flows with shocks for which no exact value is known."""

import random
from pathlib import Path
from statistics import median

import flows
from page import table
from program import DATA, Program, Run, settings

SURVEY_FILES = ["rae2822", "sc20714", "naca64a010", "rae101", "n642415", "tasopt-c", "n0012",
                "clarky_Lednicer"]


def random_transonic_flows(seed: int, count: int) -> list[flows.Flow]:
    """Symmetric NACA sections, cambered ones and public files take turns."""
    numbers = random.Random(seed)
    result = []
    for k in range(count):
        thickness = numbers.randint(8, 15)
        file = DATA / "airfoils" / f"{numbers.choice(SURVEY_FILES)}.dat"
        airfoils = [f"naca00{thickness:02}",
                    f"naca{numbers.randint(1, 4)}{numbers.randint(3, 6)}{thickness:02}", str(file)]
        result.append(flows.Flow(airfoils[k % (3 if file.exists() else 2)],
                                 round(numbers.uniform(0.65, 0.9), 3),
                                 round(numbers.uniform(0, 3), 2)))
    return result


def transonic_survey(program: Program) -> str:
    # The method was developed on other flows.
    survey = random_transonic_flows(2026, 24)
    unit = program.run(flows.MAIN.options("lift", 1e-6)).seconds
    limit = ["--max-seconds", round(20 * unit)]
    runs = program.run_all(flow.options("lift", 1e-4) + limit for flow in survey)
    others = program.run_all(
        flow.options("lift", 1e-3) + limit + [*settings("Geometry/First mesh fineness=1.4")]
        for flow in survey)

    def has_bar(run: Run) -> bool:
        return run.result["lift"]["error"] is not None

    gaps = [abs(run.value("lift") - other.value("lift")) / (run.bar("lift") + other.bar("lift"))
            for run, other in zip(runs, others) if has_bar(run) and has_bar(other)]
    return "\n\n".join([
        table(["tolerance", "flows", "converged within 20 T", "median time, in T"],
              [[tolerance, len(group), sum(run.converged for run in group),
                f"{median(run.seconds for run in group) / unit:.1f}"]
               for tolerance, group in (("1e-3", others), ("1e-4", runs))]),
        f"T was {unit:.1f} s. The two runs of a flow agree within the sum of their bars for "
        f"{sum(gap <= 1 for gap in gaps)} of {len(gaps)} flows, and differ by at most "
        f"{max(gaps):.1f} times that sum. The runs that were cut short had bars of "
        + ", ".join(f"{run.bar('lift'):.0e}" for run in runs if has_bar(run) and not run.converged)
        + "."])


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
