"""What a call returns, and what its callback gets. All of it can be pickled."""

import html
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any, Literal

import numpy as np
import numpy.typing as npt

from ._options import InputError
from ._tables import Array, Table, read_table
from ._wall import Wall

Status = Literal["converged", "limit", "failed"]


@dataclass
class RunFiles:
    """What is kept of a run's folder, and the arrays that its elements were given as."""

    contents: Mapping[str, bytes] = field(default_factory=dict)
    coordinates: Mapping[int, Array] = field(default_factory=dict)

    def table(self, name: str) -> Table:
        return read_table(self.contents.get(name, b""))

    @cached_property
    def wall_table(self) -> Table:
        return self.table("wall_derivatives.csv")

    def wall(self, force: str, element: int) -> Wall | None:
        """None where the run gave that force no derivatives by the shape."""
        table = self.wall_table
        if f"d_{force}_x" not in table or np.isnan(table[f"d_{force}_x"]).all():
            return None
        rows = table["element"] == element
        if not rows.any():
            raise InputError(f"There is no element {element}. They are counted from 1.")
        return Wall(*(np.column_stack([table[f"{prefix}x"][rows], table[f"{prefix}y"][rows]])
                      for prefix in ("", f"d_{force}_")))


class Coefficient:
    """A force, a moment or another output. What Fulmar cannot vouch for is None.

    Attributes:
        value: The best value. It is NaN if the run failed before it had one.
        error: The half-width of its error bar.
        error_parts: Of that, "discretization", "geometry", "algebraic" and "far_field".
        uncorrected: The value of the discrete solution, without the correction by the estimate.
        d_alpha: The derivative by the angle, per degree.
        d_mach: The derivative by the Mach number.
    """

    def __init__(self, name: str, entry: Mapping[str, Any], files: RunFiles) -> None:
        self.name = name
        self.value: float = np.nan if entry["value"] is None else entry["value"]
        self.error: float | None = entry["error"]
        self.error_parts: dict[str, float] = entry.get("error_parts", {})
        self.uncorrected: float | None = entry["uncorrected"]
        self.d_alpha: float | None = entry["d_alpha"]
        self.d_mach: float | None = entry["d_mach"]
        self._files = files

    def d_shape(self, displacement: Callable[[Array], npt.ArrayLike],
                element: int = 1) -> float | None:
        """The derivative by a, where each point x of the wall moves to x + a displacement(x).

        The function gets an (n, 2) array of points, from the trailing edge over the upper side and
        back, and gives a smooth (n, 2) array. The reference length and the moment's centre stay.
        Only the total lift, drag and moment have this derivative.
        """
        wall = self._files.wall(self.name, element)
        return None if wall is None else wall.along(displacement)

    def d_points(self, coordinates: npt.ArrayLike, element: int = 1) -> Array | None:
        """The derivatives by the (n, 2) coordinates that the element's file or array has."""
        wall = self._files.wall(self.name, element)
        points = np.array(coordinates, dtype=float)
        if points.ndim != 2 or points.shape[1] != 2 or not np.isfinite(points).all():
            raise InputError("The coordinates must be finite, and of shape (n, 2).")
        return None if wall is None else wall.by_points(points)

    @property
    def d_coordinates(self) -> Array | None:
        """The derivatives by the array that was given as `airfoil`, in its shape."""
        points = self._files.coordinates.get(1)
        return None if points is None else self.d_points(points)

    def __float__(self) -> float:
        return float(self.value)

    def __repr__(self) -> str:
        return f"{self.value:.10g} " + ("(no bar)" if self.error is None else f"± {self.error:.1e}")


class _Coefficients:
    def __init__(self, record: Mapping[str, Any], files: RunFiles) -> None:
        self.coefficients = {name: Coefficient(name, entry, files) for name, entry in record.items()
                             if isinstance(entry, dict) and "value" in entry}
        self.lift = self.coefficients["lift"]
        self.drag = self.coefficients["drag"]
        self.moment = self.coefficients["moment"]
        self.unknowns: int = record["unknowns"]
        self.cells: int = record["cells"]
        self.seconds: float = record["seconds"]

    def __getitem__(self, name: str) -> Coefficient:
        """Any output, such as result["lift_2"]."""
        return self.coefficients[name]

    def _forces(self) -> str:
        is_nozzle = "discharge_coefficient" in self.coefficients and "thrust" in self.coefficients
        names = ("thrust", "mass_flow") if is_nozzle else ("lift", "drag", "moment")
        return ", ".join(f"{name} {self[name]!r}" for name in names)


class Level(_Coefficients):
    """What a callback learns of one mesh: its `number`, and the coefficients and sizes of a Result.

    Only the targets have bars.
    """

    def __init__(self, number: int, record: Mapping[str, Any]) -> None:
        super().__init__(record, RunFiles())
        self.number = number

    def __repr__(self) -> str:
        return f"<Level {self.number}, {self.unknowns} unknowns: {self._forces()}>"


@dataclass(frozen=True)
class Step:
    """What a callback learns of one shape of a design. `row` is that of design_history.csv."""

    number: int
    outcome: str
    objective: float
    error: float
    row: Mapping[str, Any] = field(repr=False)


class Result(_Coefficients):
    """What a run found, and how it ended. A notebook shows its report.

    Attributes:
        status: "converged" if the tolerance is met, "limit" for the best so far, or "failed".
        message: Why the run ended.
        warnings: What to know before using the numbers.
        lift, drag, moment: The forces. `coefficients` has these and all other outputs by name.
        mach, alpha: The flight condition. Where a lift was asked for, the angle is the one found.
        back_pressure: Of a nozzle, and otherwise None.
        unknowns, cells: Of the reported mesh.
        folder: The run's files, if `output` was given.
    """

    def __init__(self, record: Mapping[str, Any], files: RunFiles, folder: Path | None) -> None:
        super().__init__(record, files)
        self.status: Status = record["status"]
        self.message: str = record["message"]
        self.warnings: list[str] = record["warnings"]
        self.title: str = record["title"]
        self.mach: float = record["mach"]
        self.alpha: float = record["alpha"]
        self.back_pressure: float | None = record.get("back_pressure")
        self.levels: int = record["levels"]
        self.phase_seconds: dict[str, float] = record["phase_seconds"]
        self.folder = folder
        self._files = files

    @cached_property
    def surface(self) -> Table:
        """The columns of surface.csv, such as "x" and "cp", at points along the wall."""
        return self._files.table("surface.csv")

    @cached_property
    def history(self) -> Table:
        """The columns of history.csv, with a row a level."""
        return self._files.table("history.csv")

    @cached_property
    def shape_derivatives(self) -> Table:
        """The columns of shape_derivatives.csv, with a row a Hicks-Henne bump."""
        return self._files.table("shape_derivatives.csv")

    @property
    def report(self) -> str | None:
        """The text of report.html, which needs no other file."""
        page = self._files.contents.get("report.html")
        return None if page is None else page.decode()

    def __repr__(self) -> str:
        condition = (f"Mach {self.mach:g} and {self.alpha:g} degrees" if self.back_pressure is None
                     else f"a back pressure of {self.back_pressure:g}")
        return f"<{type(self).__name__} {self.status} at {condition}: {self._forces()}>"

    def _repr_html_(self) -> str | None:
        # The frame keeps the page's scripts and styles from the notebook's.
        return self.report and (
            '<iframe sandbox="allow-scripts allow-downloads" title="Report" style="width: 100%; '
            f'height: 900px; border: 0" srcdoc="{html.escape(self.report)}"></iframe>')


class Design(Result):
    """The Result of a design's last shape, with the design's own `status` and `message`.

    Attributes:
        coordinates: The best shape that meets the constraints, as (n, 2). None if there is none.
        points: That shape's Result at each flight condition. The forces above are the first's.
    """

    def __init__(self, record: Mapping[str, Any], files: RunFiles, folder: Path | None,
                 coordinates: Array | None, points: list[Result]) -> None:
        super().__init__(record, files, folder)
        self.coordinates = coordinates
        self.points = points

    @cached_property
    def design_history(self) -> Table:
        """The columns of design_history.csv, with a row a solve."""
        return self._files.table("design_history.csv")
