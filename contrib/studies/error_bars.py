"""How often, and how tightly, the error bars hold."""

import random
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import median

import flows
from page import new_figure, save_figure, table
from program import Program, Run, settings

Job = tuple[flows.Flow, str, float]


@dataclass
class Sample:
    output: str
    error: float
    uncorrected_error: float
    bar: float


def sample(run: Run, flow: flows.Flow, output: str) -> Sample:
    truth = flow.truth[output]
    return Sample(output, abs(run.value(output) - truth),
                  abs(run.result[output]["uncorrected"] - truth), run.bar(output))


def summary(name: str, samples: Sequence[Sample]) -> list[object]:
    return [name, len(samples), sum(s.error <= s.bar for s in samples),
            f"{max(s.error / s.bar for s in samples):.2f}",
            f"{median(s.bar / s.uncorrected_error for s in samples):.1f}"]


def record(program: Program, jobs: Sequence[Job], name: str) -> str:
    runs = program.run_all(flow.options(target, tolerance) + [*settings("Output/Fields=false")]
                           for flow, target, tolerance in jobs)
    targets = [sample(run, flow, target) for run, (flow, target, _) in zip(runs, jobs)]
    others = [sample(run, flow, output) for run, (flow, target, _) in zip(runs, jobs)
              for output in flow.truth if output != target]

    figure, [[axes]] = new_figure(1, 1, 6, 4.5)
    for output in sorted({s.output for s in targets}):
        chosen = [s for s in targets if s.output == output]
        axes.loglog([s.bar for s in chosen], [s.error for s in chosen], "o", ms=4, label=output)
    ends = [min(s.bar for s in targets), max(s.bar for s in targets)]
    axes.loglog(ends, ends, "k", lw=1, label="error = bar")
    axes.set(xlabel="error bar", ylabel="true error")
    axes.legend()

    return "\n\n".join([
        f"{sum(run.converged for run in runs)} of {len(runs)} runs met their tolerance.",
        table(["bars of", "number", "that hold", "largest error / bar",
               "median bar / error of J_h"],
              [summary("the target", targets), summary("the other outputs", others)]),
        save_figure(figure, name, "True error against the error bar")])


def subsonic_bars(program: Program) -> str:
    return record(program, [(flow, target, 10.**-digits)
                            for flow in flows.SUBCRITICAL + flows.DRAG_FREE
                            for target in flow.truth for digits in range(3, 8)], "subsonic_bars")


def random_sections(program: Program) -> str:
    numbers = random.Random(2026)
    sections = [flows.Flow(f"naca{numbers.randint(0, 9)}{numbers.randint(2, 7)}"
                           f"{numbers.randint(6, 24):02}", round(numbers.uniform(0.1, 0.4), 2),
                           round(numbers.uniform(-3, 3), 1), {"drag": 0}) for _ in range(200)]
    runs = program.run_all(
        flow.options("drag", 1e-5) + [*settings("Output/Fields=false", "Output/Report=false")]
        for flow in sections)
    ratios = [abs(run.value("drag")) / run.bar("drag") for run in runs if run.converged]
    return (f"{len(ratios)} of {len(runs)} runs met their tolerance, and "
            f"{sum(ratio <= 1 for ratio in ratios)} of their bars hold. The largest error is "
            f"{max(ratios):.2f} bars.")


def shock_bars(program: Program) -> str:
    return record(program, [(flow, target, tolerance)
                            for flow in [flows.TRANSONIC, *flows.DIAMONDS] for target in flow.truth
                            for tolerance in (1e-3, 3e-4, 1e-4, 3e-5, 1e-5)], "shock_bars")
