"""The same cases on several numbers of ranks. Nothing is timed, so the ranks may share cores."""

from statistics import mean

import flows
from page import table
from program import ROOT, Arguments, Program, Run, launcher, settings

RANK_COUNTS = (1, 2, 4, 8)
WORK_HEADING = ["iterations", "over one rank's", "imbalance", "matrix MB", "over a fair share"]


def on_each_count(program: Program, arguments: Arguments) -> dict[int, Run]:
    return {n_ranks: program.run([*arguments, *settings("Output/Fields=false")], launcher(n_ranks))
            for n_ranks in RANK_COUNTS}


def work_columns(run: Run, alone: Run, n_ranks: int) -> list[str]:
    """Adapted meshes differ, so iterations are compared per level, and memory per unknown."""
    iterations = [mean(each.column("linear_iterations")) for each in (run, alone)]
    memory = [each.column("matrix_megabytes")[-1] / each.column("unknowns")[-1]
              for each in (run, alone)]
    return [f"{iterations[0]:.0f}", f"{iterations[0] / iterations[1]:.2f}",
            f"{100 * max(run.column('load_imbalance')):.1f} %",
            f"{run.column('matrix_megabytes')[-1]:.1f}", f"{n_ranks * memory[0] / memory[1]:.2f}"]


def fixed_mesh_ranks(program: Program) -> str:
    fixed = settings("Adaptation/Mode=fixed")
    cases = {
        "subsonic, degree 4": flows.MAIN.options("lift", 1) + [*settings(
            "Discretization/Degree=4", "Geometry/First mesh fineness=2")],
        "transonic, degree 2": flows.TRANSONIC.options("drag", 1) + [*settings(
            "Geometry/First mesh fineness=2")]}
    rows = []
    for name, arguments in cases.items():
        runs = on_each_count(program, [*arguments, *fixed])
        for n_ranks, run in runs.items():
            change = max(abs(run.value(output) - runs[1].value(output))
                         for output in ("lift", "drag", "moment"))
            rows.append([f"{name}, {run.unknowns:,} unknowns" if n_ranks == 1 else "", n_ranks,
                         f"{change:.0e}" if n_ranks > 1 else "",
                         *work_columns(run, runs[1], n_ranks)])
    return table(["case", "ranks", "change of a force", *WORK_HEADING], rows)


def adaptive_ranks(program: Program) -> str:
    runs = on_each_count(program, flows.MAIN.options("lift", 1e-6))
    return table(["ranks", "levels", "unknowns", "true error", "bar", *WORK_HEADING],
                 [[n_ranks, len(run.history), f"{run.unknowns:,}",
                   f"{abs(run.value('lift') - flows.MAIN.truth['lift']):.1e}",
                   f"{run.bar('lift'):.1e}", *work_columns(run, runs[1], n_ranks)]
                  for n_ranks, run in runs.items()])


def fixed_sphere(fineness: float) -> list[object]:
    return [ROOT / "prm/sphere.prm", *settings(
        "Adaptation/Mode=fixed", "Discretization/Degree=1", "Output/Fields=false",
        f"Geometry/First mesh fineness={fineness}")]


def many_ranks(program: Program) -> str:
    """Each rank has at least 300 cells."""
    plane = flows.MAIN.options("lift", 1) + [*settings(
        "Adaptation/Mode=fixed", "Discretization/Degree=1", "Output/Fields=false",
        "Geometry/First mesh fineness=8")]
    rows: list[list[object]] = []
    for name, arguments in (("triangles", plane), ("hexahedra", fixed_sphere(6.5))):
        alone = program.run(arguments)
        run = program.run(arguments, launcher(32))
        rows.append([f"{alone.result['cells']:,} {name}",
                     f"{abs(run.value('drag') - alone.value('drag')):.0e}",
                     *work_columns(run, alone, 32)])
    return table(["mesh of degree 1", "change of the drag", *WORK_HEADING], rows)
