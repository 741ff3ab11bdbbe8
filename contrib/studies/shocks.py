"""Flows with shocks for which no exact value is known."""

import csv
import random
from pathlib import Path
from statistics import median

import flows
from page import table
from program import DATA, Program, Run, launcher, settings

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


def surface(run: Run) -> list[dict[str, str]]:
    with (run.folder / "surface.csv").open() as file:
        return list(csv.DictReader(file))


def wall_entropy_error(run: Run) -> float:
    """The largest behind the upper shock, over the jump of Rankine and Hugoniot at γ = 1.4."""
    upper = [row for row in surface(run) if float(row["y"]) > 0]
    fastest = max(upper, key=lambda row: float(row["mach"]))
    square = float(fastest["mach"]) ** 2
    jump = (7 * square - 1) / 6 / (6 * square / (5 + square)) ** 1.4 - 1
    return float(max(abs(float(row["entropy_error"]) / jump - 1) for row in upper
                     if float(fastest["x"]) + 0.03 < float(row["x"]) < 0.99))


def transonic_flows(program: Program) -> str:
    named = [flows.Flow("naca0012", 0.8, 1.25), flows.Flow("naca0012", 0.85, 1),
             flows.Flow("naca2412", 0.75, 1)]
    named += [flows.Flow(str(file), mach, alpha)
              for name, mach, alpha in (("rae2822", 0.73, 2), ("sc20714", 0.72, 1))
              if (file := DATA / "airfoils" / f"{name}.dat").exists()]
    commands = [flow.options("lift", 1e-4) + ["--max-seconds", 90] for flow in named]
    serial = program.run_all(commands)
    parallel = [program.run(command, launcher(2)) for command in commands]

    def cells(run: Run) -> list[str]:
        return [run.value_and_bar("lift") + ("" if run.converged else ", not met"),
                f"{run.seconds:.0f}"]

    return "\n\n".join([
        table(["flow", "one rank", "s", "two ranks", "s"],
              [[flow, *cells(one), *cells(two)]
               for flow, one, two in zip(named, serial, parallel)]),
        "Along the wall behind the first flow's shock, the entropy is within "
        f"{100 * wall_entropy_error(serial[0]):.1f} % of the jump of Rankine and Hugoniot."])


def transonic_survey(program: Program) -> str:
    # The method was developed on other flows.
    survey = random_transonic_flows(2026, 60)
    unit = median(run.seconds for run in program.run_all([flows.MAIN.options("lift", 1e-6)] * 4))
    runs, others = (
        program.run_all(flow.options("lift", 1e-4) + ["--max-seconds", round(20 * unit), *mesh]
                        for flow in survey)
        for mesh in (settings(), settings("Geometry/First mesh fineness=1.4")))

    def has_bar(run: Run) -> bool:
        return run.result["lift"]["error"] is not None

    gaps = {f"{flow} ({run.value_and_bar('lift')} and {other.value_and_bar('lift')})":
            abs(run.value("lift") - other.value("lift")) / (run.bar("lift") + other.bar("lift"))
            for flow, run, other in zip(survey, runs, others) if has_bar(run) and has_bar(other)}
    worst = max(gaps, key=gaps.__getitem__)
    return "\n\n".join([
        table(["first mesh", "flows", "converged within 20 T", "median time, in T",
               "with a recovered solve"],
              [[mesh, len(group), sum(run.converged for run in group),
                f"{median(run.seconds for run in group) / unit:.1f}",
                sum("Trying again" in run.log for run in group)]
               for mesh, group in (("default", runs), ("finer", others))]),
        f"T was {unit:.1f} s. The two runs of a flow agree within the sum of their bars for "
        f"{sum(gap <= 1 for gap in gaps.values())} of {len(gaps)} flows. They differ most, by "
        f"{gaps[worst]:.1f} times that sum, for {worst}. "
        "From the default mesh, these were cut short:",
        table(["flow", "lift at 20 T"], [[flow, run.value_and_bar("lift", 4)]
                                         for flow, run in zip(survey, runs) if not run.converged])])


def pitot_pressure(mach: float, gamma: float) -> float:
    """Rayleigh's formula, over the stream's pressure."""
    behind_shock = (2 * gamma * mach**2 - gamma + 1) / (gamma + 1)
    return float(behind_shock * ((gamma + 1) * mach**2 / 2 / behind_shock) ** (gamma / (gamma - 1)))


def strong_shocks(program: Program) -> str:
    bodies: list[tuple[str, list[object]]] = [
        ("naca0012, 2°, to 2e-4", ["--airfoil", "naca0012", "--alpha", 2, "--tolerance", 2e-4])]
    if (cylinder := DATA.parent / "cases/cylinder.msh").exists():
        bodies.append(("half cylinder, to 2e-3", ["--mesh", cylinder, "--tolerance", 2e-3]))
    streams = [(2, 1.4), (4, 1.2), (6, 1.4), (8, 1.67), (10, 1.2), (10, 1.4), (20, 1.4)]

    def peak_error(run: Run, mach: float, gamma: float) -> str:
        peak = 1 + gamma * mach**2 / 2 * max(float(row["cp"]) for row in surface(run))
        return f"{100 * (peak / pitot_pressure(mach, gamma) - 1):+.2f} %"

    rows: list[list[object]] = [[mach, gamma] for mach, gamma in streams]
    for _, body in bodies:
        runs = program.run_all([*body, "--target", "drag", "--mach", mach, "--max-seconds", 90,
                                *settings(f"Flow/Gamma={gamma}")] for mach, gamma in streams)
        for row, run, stream in zip(rows, runs, streams):
            row += [outcome(run), peak_error(run, *stream), f"{run.seconds:.0f}"]
    return table(["Mach", "γ", *(word for name, _ in bodies for word in (name, "pitot", "s"))],
                 rows)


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
