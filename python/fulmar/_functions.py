"""The public functions."""

import json
import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, Union

import numpy.typing as npt

from ._job import Job
from ._options import Command, InputError
from ._results import Design, Level, Result, Step
from ._tables import read_table
from ._worker import Call

PathName = Union[str, "os.PathLike[str]"]
Element = Union[PathName, npt.ArrayLike]
Airfoil = Union[Element, Sequence[Element]]
Numbers = Union[float, str, Iterable[float]]


def _call(function: str, options: dict[str, Any]) -> list[Result]:
    callback, is_verbose, comm = (options.pop(name, None)
                                  for name in ("callback", "verbose", "comm"))
    if callback is not None and not callable(callback):
        raise InputError("callback is no function. Give one that takes one argument.")
    if comm is not None and not (hasattr(comm, "py2f") and hasattr(comm, "Get_rank")):
        raise InputError("comm is no communicator. Give one of mpi4py, such as MPI.COMM_SELF.")
    start = options.pop("start") if isinstance(options.get("start"), Result) else None
    if options.get("resume") is True and options.get("output") is None:
        raise InputError("resume needs the folder of the run. Give it as output.")
    command = Command()
    for name, value in options.items():
        command.add(name, value)

    def on_line(text: bytes) -> None:
        print(text.decode(errors="replace"), end="", flush=True)

    def on_progress(text: bytes, number: int | None = None) -> None:
        if number is not None:
            callback(Level(number, json.loads(text)))
            return
        row = {name: column[0].item() for name, column in read_table(text).items()}
        callback(Step(row["step"], row["outcome"], row["objective"], row["objective_error"], row))

    def work(observer: Any) -> list[Result]:
        return Job(function, command, None if comm is None else comm.py2f(), start)(observer)

    return Call(on_line if is_verbose else None,
                None if callback is None else on_progress).run(work)


def solve(*, airfoil: Airfoil | None = None, mach: float | None = None, alpha: float | None = None,
          lift: float | None = None, target: str | Sequence[str] | None = None,
          tolerance: float | None = None, start: Result | PathName | None = None,
          output: PathName | None = None, parameters: Mapping[str, object] | None = None,
          callback: Callable[[Level], object] | None = None, **options: object) -> Result:
    """Solves one flight condition, and adapts the mesh until the tolerance is met.

    A run that fails or reaches a limit returns too, so look at its `status`.

    Args:
        airfoil: A NACA name, a coordinate file or an (n, 2) array; or a list of those for several
            elements.
        mach: Of the free stream.
        alpha: Its angle from the x axis, in degrees.
        lift: Finds the angle for this lift coefficient.
        target: The outputs that the tolerance applies to. The default is "lift".
        tolerance: The absolute error allowed in each. The default is 1e-4.
        start: An earlier result or its folder, of a nearby shape or flight condition. Its mesh is
            moved onto the new wall.
        output: A folder for the program's files. Without it no file is left.
        parameters: Any parameters, such as {"Flow/Gamma": 1.3}.
        callback: It gets each Level. An exception in it stops the run, and is raised here.
        **options: The program's other options, such as `mesh`, `pitch`, `back_pressure` or
            `axisymmetric=True`; `body`, a file or an (n, 2) array of x and r; `case`, a parameter
            file that the options override; `verbose`, which prints the program's lines; and `comm`,
            the mpi4py communicator whose ranks all make this call. The default is all ranks.

    Raises:
        InputError: For bad input, with the program's message.
    """
    return _call("solve", dict(
        airfoil=airfoil, mach=mach, alpha=alpha, lift=lift, target=target, tolerance=tolerance,
        start=start, output=output, parameters=parameters, callback=callback, **options))[0]


def polar(*, mach: Numbers | None = None, alpha: Numbers | None = None,
          lift: Numbers | None = None, **options: object) -> list[Result]:
    """Solves each angle or lift at each Mach number, from the mesh and flow of its neighbour.

    It takes the options of `solve`, and returns the results in order, Mach number by Mach number.
    A nozzle's sweep is over a sequence given as `back_pressure`.
    A point that fails does not end the sweep. Those that `max_seconds` cuts off are left out.
    """
    return _call("polar", dict(mach=mach, alpha=alpha, lift=lift, **options))


def optimize(*, minimize: str | None = None, maximize: str | None = None,
             pressures: PathName | Mapping[str, npt.ArrayLike] | npt.ArrayLike | None = None,
             callback: Callable[[Step], object] | None = None, **options: object) -> Design:
    """Changes a section, and takes no step whose gain is smaller than its bar.

    With `lift` the angle is free. Several Mach numbers, angles or lifts make a weighted mean. The
    section keeps its chord, and by default at least its area and its greatest thickness.

    Args:
        minimize: The output to lower, such as "drag".
        maximize: The output to raise.
        pressures: The pressures to fit: a file, a result's `surface`, or rows of x and cp, along
            the upper side and then the lower.
        callback: It gets each Step.
        **options: Those of `solve`; `min_thickness`, `max_thickness`, `min_area`, `max_area`,
            `min_moment` and `max_moment`; `weights`; and `max_steps`.

    Raises:
        InputError: For bad input, and for bounds on the shape that cannot be met.
    """
    design = _call("optimize", dict(minimize=minimize, maximize=maximize, pressures=pressures,
                                    callback=callback, **options))[0]
    assert isinstance(design, Design)
    return design


def check(**options: object) -> None:
    """Reads the input of any of the other functions, and raises InputError if it is bad."""
    for failure in _call("check", options):
        raise InputError(failure.message)
