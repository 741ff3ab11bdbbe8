"""The same cases on 1, 2, 4 and 8 ranks. Nothing is timed, so the ranks may share cores."""

import flows
from page import table
from program import Arguments, Program, Run, launcher, settings

RANK_COUNTS = (1, 2, 4, 8)


def on_each_count(program: Program, arguments: Arguments) -> dict[int, Run]:
    return {n_ranks: program.run([*arguments, *settings("Output/Fields=false")], launcher(n_ranks))
            for n_ranks in RANK_COUNTS}


def work_columns(run: Run, alone: Run, n_ranks: int) -> list[str]:
    """Iterations, imbalance and memory. The memory is per unknown, since adapted meshes differ."""
    iterations = sum(run.column("linear_iterations"))
    megabytes = run.column("matrix_megabytes")[-1]
    share = (megabytes / run.column("unknowns")[-1]
             / (alone.column("matrix_megabytes")[-1] / alone.column("unknowns")[-1]))
    return [f"{iterations:.0f}", f"{iterations / sum(alone.column('linear_iterations')):.2f}",
            f"{100 * max(run.column('load_imbalance')):.1f} %", f"{megabytes:.1f}",
            f"{share * n_ranks:.2f}"]


WORK_HEADING = ["GMRES iterations", "over one rank's", "imbalance", "matrix MB", "over a fair share"]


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
                         f"{change:.0e}", *work_columns(run, runs[1], n_ranks)])
    return table(["case", "ranks", "change of a force", *WORK_HEADING], rows)


def adaptive_ranks(program: Program) -> str:
    runs = on_each_count(program, flows.MAIN.options("lift", 1e-6))
    return table(["ranks", "levels", "unknowns", "true error", "bar", *WORK_HEADING],
                 [[n_ranks, len(run.history), f"{run.unknowns:,}",
                   f"{abs(run.value('lift') - flows.MAIN.truth['lift']):.1e}",
                   f"{run.bar('lift'):.1e}", *work_columns(run, runs[1], n_ranks)]
                  for n_ranks, run in runs.items()])
