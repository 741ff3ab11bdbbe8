"""Lift, drag and moment in steady inviscid flow, with error bars that hold.

    >>> import fulmar
    >>> result = fulmar.solve(airfoil="naca0012", mach=0.5, alpha=1.25, tolerance=1e-6)
    >>> result.status, round(result.lift.value, 5)
    ('converged', 0.17896)

`solve` takes one flight condition, `polar` several, and `optimize` changes the section.
"""

from ._core import version as __version__
from ._functions import check, optimize, polar, solve
from ._options import InputError
from ._results import Coefficient, Design, Level, Result, Step

__all__ = ["Coefficient", "Design", "InputError", "Level", "Result", "Step", "__version__", "check",
           "optimize", "polar", "solve"]
