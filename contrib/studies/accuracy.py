"""Single runs against known values, and what each kind of adaptation is worth."""

from collections.abc import Sequence
from statistics import geometric_mean

import flows
from error_bars import Job
from page import table
from program import Program, settings


def against_truth(program: Program, jobs: Sequence[Job]) -> str:
    runs = program.run_all(flow.options(target, tolerance) for flow, target, tolerance in jobs)
    return table(["flow", "target", "tolerance", "status", "true error", "bar", "unknowns"], [
        [flow, target, f"{tolerance:g}", run.result["status"],
         f"{abs(run.value(target) - flow.truth[target]):.1e}", f"{run.bar(target):.1e}",
         f"{run.unknowns:,}"] for run, (flow, target, tolerance) in zip(runs, jobs)])


def subsonic_accuracy(program: Program) -> str:
    return against_truth(program, [
        (flows.MAIN, "lift", 1e-4), (flows.MAIN, "lift", 1e-6), (flows.MAIN, "lift", 1e-7),
        (flows.MAIN, "lift", 1e-14), (flows.MAIN, "drag", 1e-8), (flows.MAIN, "drag", 1e-10),
        (flows.SYMMETRIC, "drag", 1e-10), (flows.SLOW, "lift", 1e-6),
        (flows.NEARLY_CRITICAL, "lift", 1e-6), (flows.DRAG_FREE[-1], "drag", 1e-6)])


def shock_accuracy(program: Program) -> str:
    return against_truth(program, [
        (flows.TRANSONIC, "drag", 1e-5), (flows.TRANSONIC, "drag", 2e-6),
        *[(flow, target, 1e-5) for flow in flows.DIAMONDS for target in flow.truth]])


def adaptation_modes(program: Program) -> str:
    modes: dict[str, list[str]] = {
        "hp": [], "hp, isotropic": ["Adaptation/Anisotropic=false"],
        "h": ["Adaptation/Mode=h"],
        "h, isotropic": ["Adaptation/Mode=h", "Adaptation/Anisotropic=false"]}
    counts = {}
    for name, changes in modes.items():
        options = settings("Output/Fields=false", *changes)
        *smooth, shocked = program.run_all(
            [*(flow.options("lift", 1e-5) + [*options] for flow in flows.SUBCRITICAL),
             flows.TRANSONIC.options("drag", 1e-5) + [*options]])
        counts[name] = (geometric_mean(run.unknowns for run in smooth), shocked.unknowns)
    return table(["adaptation", "lift: mean of the seven flows", f"drag: {flows.TRANSONIC}"],
                 [[name, *(f"{count / usual:.2f}" for count, usual in zip(pair, counts["hp"]))]
                  for name, pair in counts.items()])
