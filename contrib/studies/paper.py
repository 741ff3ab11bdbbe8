"""The experiments of Dolejší and Roskovec, from the files in prm/paper."""

from typing import Any

import numpy as np

import flows
from page import new_figure, save_figure, table
from picture import Picture, Window
from program import ROOT, Program, Run, settings

SECTION = (-0.3, 1.3, -0.5, 0.5)
VIEWS = [SECTION, (-0.06, 0.1, -0.05, 0.05), (0.992, 1.008, -0.005, 0.005)]


def case(name: str, *changes: str) -> list[object]:
    return [ROOT / "prm/paper" / f"{name}.prm", *settings(*changes)]


def picture(run: Run) -> Picture:
    return Picture.read(run.folder / "solution.vtu")


def draw_adjoint(axes: Any, run: Run, target: str, component: int, window: Window) -> None:
    fields = picture(run)
    values = fields.arrays[f"adjoint_{target}"][:, component]
    # The adjoint is unbounded at the edges, so its scale is taken away from them.
    x, y = fields.points.T
    limit = np.percentile(np.abs(values[(abs(x - 0.5) < 0.4) & (abs(y) < 0.5)]), 98)
    image = fields.draw(axes, values, window, cmap="RdBu_r", vmin=-limit, vmax=limit)
    axes.figure.colorbar(image, ax=axes, shrink=0.8)


def plot_convergence(axes: Any, run: Run, target: str, reference: float, title: str) -> None:
    size = np.cbrt(run.column("unknowns"))
    error = np.array(run.column(f"{target}_uncorrected")) - reference
    axes.semilogy(size, np.abs(error), "ko-", label="error of $J_h$")
    for name, mark in (("I", "s--"), ("II", "^--")):
        axes.semilogy(size, np.abs(run.column(f"{target}_eta_{name}")), mark,
                      label=rf"$\eta^{{{name}}}$")
    axes.set(title=title, xlabel="cube root of the unknowns")
    axes.legend()


def adjoint_consistency(program: Program) -> str:
    titles = {"adjoint_inconsistent": "mirror wall, inconsistent",
              "adjoint_consistent": "mirror wall, consistent",
              "adjoint_boundary_value": "boundary-value wall"}
    figure, [row] = new_figure(1, 3, 12, 2.6)
    for axes, run, title in zip(row, program.run_all(map(case, titles)), titles.values()):
        draw_adjoint(axes, run, "drag", 2, (0.3, 1.1, -0.25, 0.25))
        axes.set_title(title)
    return save_figure(figure, "adjoint_consistency", "The third component of the drag adjoint")


def subsonic_experiments(program: Program) -> str:
    experiments = [("symmetric_drag", "drag", "0°", 1e-6), ("subsonic_drag", "drag", "1.25°", 1e-6),
                   ("subsonic_lift", "lift", "1.25°", 2e-5)]
    hp = program.run_all(case(name) for name, *_ in experiments)
    h = program.run_all(case(name, "Adaptation/Mode=h", f"Goal/Tolerance={tolerance}")
                        for name, _, _, tolerance in experiments)
    best = program.run_all(
        case(name, "Adaptation/Reconstruction=global", "Solver/Linearization=jacobian",
             f"Goal/Tolerance={1e-7 if target == 'lift' else 1e-10}")
        for name, target, *_ in experiments)

    plots, grid = new_figure(2, 3, 12, 7)
    for k, (_, target, angle, _) in enumerate(experiments):
        for axes, run, mode in zip(grid[:, k], (h[k], hp[k]), ("h, p = 2", "hp")):
            plot_convergence(axes, run, target, best[k].value(target), f"{target}, {angle}, {mode}")

    meshes, grid = new_figure(2, 4, 16, 5.2)
    for row, run, target in zip(grid, hp[1:], ("drag", "lift")):
        for axes, window in zip(row, VIEWS):
            image = picture(run).draw_mesh(axes, window)
        meshes.colorbar(image, ax=row[2], shrink=0.8, label="degree")
        draw_adjoint(row[3], run, target, 0, SECTION)
        row[0].set_title(f"hp mesh for the {target}")
        row[3].set_title(f"{target} adjoint, first component")
    return "\n\n".join([
        save_figure(plots, "subsonic_convergence", "Error and estimates against unknowns"),
        save_figure(meshes, "subsonic_meshes", "The hp meshes and adjoints at 1.25 degrees")])


def far_field_sweep(program: Program) -> str:
    radii = (10, 20, 26, 40, 100, 1000)
    plain, vortex = (
        program.run_all(flows.MAIN.options("lift,drag", 1e-6) + [*settings(
            f"Geometry/Far field radius={radius}", f"Discretization/Far field={kind}")]
            for radius in radii) for kind in ("characteristic", "vortex"))
    return table(["radius in chords", "lift", "drag", "lift with the vortex", "drag with it"], [
        [radius, *(text for run in runs
                   for text in (f"{run.value('lift'):.6f}", f"{run.value('drag'):.1e}"))]
        for radius, *runs in zip(radii, plain, vortex)])


def transonic_experiments(program: Program) -> str:
    targets = ("drag", "lift")
    defaults = ("Discretization/Flux=roe", "Discretization/Wall=mirror",
                "Discretization/Shock capturing=residual", "Solver/Linearization=jacobian",
                "Adaptation/Reconstruction=global")
    papers = program.run_all(case(f"transonic_{target}") for target in targets)
    ours = program.run_all(case(f"transonic_{target}", *defaults, f"Goal/Tolerance={tolerance}")
                           for target, tolerance in zip(targets, (5e-5, 5e-4)))

    plots, grid = new_figure(2, 2, 9, 7)
    fields, rows = new_figure(2, 3, 14, 7)
    window = (-0.3, 1.3, -0.5, 0.9)
    for k, target in enumerate(targets):
        for axes, run, name in zip(grid[:, k], (papers[k], ours[k]), ("paper's", "default")):
            plot_convergence(axes, run, target, ours[k].value(target), f"{target}, {name} method")
        flow = picture(ours[k])
        fields.colorbar(flow.draw_mesh(rows[k, 0], window), ax=rows[k, 0], shrink=0.8)
        image = flow.draw(rows[k, 1], flow.arrays["mach"], window, cmap="turbo", vmax=1.4)
        fields.colorbar(image, ax=rows[k, 1], shrink=0.8)
        draw_adjoint(rows[k, 2], ours[k], target, 0, window)
        for axes, title in zip(rows[k], (f"hp mesh for the {target}", "Mach number", "adjoint")):
            axes.set_title(title)

    return "\n\n".join([
        table(["", "drag", "lift"], [
            ["the paper", 0.02135, 0.333],
            *([name, *(run.value_and_bar(target) for run, target in zip(runs, targets))]
              for name, runs in (("its method", papers), ("the default method", ours)))]),
        save_figure(plots, "transonic_convergence", "Error and estimates against unknowns"),
        save_figure(fields, "transonic_fields", "Mesh, Mach number and adjoint at Mach 0.8")])
