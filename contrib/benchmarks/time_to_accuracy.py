"""Time, memory and unknowns against the true error, beside a fixed-grid baseline."""

import shutil

import flows
import su2
from page import new_figure, save_figure, table
from program import Program, Run, settings

Measurement = dict[str, float]

PHASES = ("input", "flow", "adjoint", "estimate", "adaptation", "output")
CASES = [("subsonic lift", flows.MAIN, "lift", (1e-3, 1e-4, 1e-5, 1e-6, 1e-7)),
         ("subsonic drag", flows.MAIN, "drag", (1e-4, 1e-6, 1e-8)),
         ("transonic drag", flows.TRANSONIC, "drag", (1e-3, 1e-4, 1e-5))]


def measurement(run: Run, key: str = "value") -> Measurement:
    return {"lift": run.result["lift"][key], "drag": run.result["drag"][key],
            "unknowns": run.unknowns, "seconds": run.seconds, "megabytes": run.megabytes}


def baseline(program: Program, flow: flows.Flow) -> tuple[str, list[Measurement]]:
    if executable := shutil.which("SU2_CFD"):
        return "SU2", [su2.solve(executable, size, flow.mach, flow.alpha)
                       for size in (64, 128, 256)]
    return "uniform, p = 1", [
        measurement(program.run(flow.options("lift", 1e-4) + [*settings(
            "Adaptation/Mode=fixed", "Discretization/Degree=1",
            f"Geometry/First mesh fineness={fineness}")]), "uncorrected") for fineness in (2, 4, 8)]


def median_run(program: Program, options: list[object]) -> Run:
    return sorted((program.run(options) for _ in range(3)), key=lambda run: run.seconds)[1]


def time_to_accuracy(program: Program) -> str:
    baselines = {str(flow): baseline(program, flow) for flow in (flows.MAIN, flows.TRANSONIC)}
    figure, [plots] = new_figure(1, len(CASES), 12, 3.8)
    rows, phase_rows = [], []
    for axes, (case, flow, target, tolerances) in zip(plots, CASES):
        runs = [median_run(program, flow.options(target, tolerance)) for tolerance in tolerances]
        name, fixed = baselines[str(flow)]
        labels = [f"Fulmar, {tolerance:.0e}" for tolerance in tolerances] + [name] * len(fixed)
        points = [*map(measurement, runs), *fixed]
        errors = [abs(point[target] - flow.truth[target]) for point in points]
        seconds = [point["seconds"] for point in points]
        rows += [[case, label, f"{error:.1e}", f"{point['seconds']:.1f}",
                  f"{point['megabytes']:.0f}", f"{point['unknowns']:,}"]
                 for label, error, point in zip(labels, errors, points)]
        phase_rows.append([f"{case}, {tolerances[-1]:.0e}",
                           f"{runs[-1].seconds - runs[-1].result['seconds']:.2f}",
                           *(f"{runs[-1].result['phase_seconds'][phase]:.2f}" for phase in PHASES)])

        n = len(runs)
        axes.loglog(seconds[:n], errors[:n], "o-", label="Fulmar")
        axes.loglog(seconds[:n], [run.bar(target) for run in runs], "C0:", label="its bar")
        axes.loglog(seconds[n:], errors[n:], "s-", label=name)
        axes.set(title=case, xlabel="seconds", ylabel="true error")
        axes.legend()

    return "\n\n".join([
        save_figure(figure, "time_to_accuracy", "True error against time"),
        table(["case", "solver, tolerance", "true error", "seconds", "MB", "unknowns"], rows),
        table(["seconds in", "start-up", *PHASES], phase_rows)])
