"""Adaptive runs on forests of quadrilaterals and hexahedra."""

import flows
from page import table
from program import DATA, ROOT, Arguments, Program, Run, launcher, settings
from ranks import fixed_sphere
from user_files import NO_DATA

FOREST = settings("Adaptation/Adaptor=forest")
SECTION = flows.SUBCRITICAL[1]
EFFORT = ["levels", "unknowns", "seconds", "MB"]


def effort(run: Run) -> list[object]:
    return [len(run.history), f"{run.unknowns:,}", f"{run.seconds:.0f}", f"{run.megabytes:.0f}"]


def truth_table(program: Program, cases: list[tuple[str, Arguments, int, str, float]]) -> str:
    """Each case has a title, options, a number of ranks, an output and its true value."""
    rows = []
    for title, options, n_ranks, output, truth in cases:
        run = program.run(options, launcher(n_ranks))
        worst = max(abs(value - truth) / bar
                    for value, bar in zip(run.column(output), run.column(f"{output}_error")))
        rows.append([title, output, run.result["status"], f"{abs(run.value(output) - truth):.1e}",
                     f"{run.bar(output):.1e}", f"{worst:.2f}", *effort(run)])
    return table(["case", "output", "status", "true error", "bar", "worst ratio", *EFFORT], rows)


def forest_sections(program: Program) -> str:
    goals = [(SECTION, "lift", 1e-6), (flows.NEARLY_CRITICAL, "moment", 1e-5),
             (flows.SLOW, "lift", 1e-4), (flows.DRAG_FREE[2], "drag", 1e-5),
             (flows.DIAMONDS[1], "lift", 1e-4)]
    return truth_table(program, [
        (str(flow), [*flow.options(output, tolerance), *FOREST], 1, output, flow.truth[output])
        for flow, output, tolerance in goals])


def forest_solids(program: Program) -> str:
    sphere = ROOT / "prm/sphere.prm"
    return truth_table(program, [
        ("`sphere.prm` on two ranks", [sphere], 2, "drag", 0),
        ("`sphere.prm` to 1e-6", [sphere, "--tolerance", 1e-6], 1, "drag", 0),
        ("`naca0012_extruded.prm`", [ROOT / "prm/naca0012_extruded.prm"], 1, "lift",
         SECTION.truth["lift"])])


def forest_against_remeshing(program: Program) -> str:
    file = DATA / "meshes/philip_naca0012_hopw_ref2.msh"
    if not file.exists():
        return NO_DATA
    rows = []
    for title, options, output in (
            (f"`{file.name}`, Mach 0.5, 2°",
             ["--mesh", file, "--mach", 0.5, "--alpha", 2, "--tolerance", 1e-5], "lift"),
            (str(flows.TRANSONIC), flows.TRANSONIC.options("drag", 1e-5), "drag")):
        for adaptor in ("forest", "remeshing"):
            run = program.run([*options, *settings(f"Adaptation/Adaptor={adaptor}")])
            rows.append([title, adaptor, f"{output} {run.value_and_bar(output, 7)}", *effort(run)])
    return table(["case", "adaptor", "result", *EFFORT], rows)


def sphere_sizes(program: Program) -> str:
    runs = [program.run(fixed_sphere(fineness)) for fineness in (5, 8, 11)]
    return table(["cells", "unknowns", "iterations", "seconds", "µs an unknown", "MB"],
                 [[f"{run.result['cells']:,}", f"{run.unknowns:,}",
                   f"{run.column('linear_iterations')[0]:.0f}", f"{run.seconds:.0f}",
                   f"{1e6 * run.seconds / run.unknowns:.0f}", f"{run.megabytes:,.0f}"]
                  for run in runs])
