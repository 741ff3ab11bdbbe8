"""SciPy finds the flattest camber line that gives a section a wanted lift and moment.

Each solve starts from the mesh of the one before, and its adjoints give the derivatives.
"""

import functools

import numpy as np
import numpy.typing as npt
from scipy.optimize import minimize

import fulmar

Array = npt.NDArray[np.float64]
WANTED = {"lift": 0.6, "moment": -0.04}

# The NACA0012, from the trailing edge over the upper side and back.
ROOTS = np.cos(np.linspace(0, np.pi, 161))
X = ROOTS ** 2
Y = 0.6 * (0.2969 * ROOTS - np.sign(ROOTS) * X * (0.126 + X * (0.3516 - X * (0.2843 - 0.1036 * X))))

# Each variable adds a wave of slope 1 to the camber line.
WAVES = np.array([np.sin(k * np.pi * X) / (k * np.pi) for k in (1, 2, 3)])

results: list[fulmar.Result] = []


@functools.cache
def solve(*heights: float) -> fulmar.Result:
    result = fulmar.solve(airfoil=np.column_stack([X, Y + np.array(heights) @ WAVES]), mach=0.4,
                          alpha=2, target=list(WANTED), tolerance=1e-4,
                          start=results[-1] if results else None)
    if result.status != "converged":
        raise SystemExit(result.message)
    results.append(result)
    return result


def misses(heights: Array) -> Array:
    return np.array([solve(*heights)[name].value - value for name, value in WANTED.items()])


def slopes(heights: Array) -> Array:
    by_points = np.array([solve(*heights)[name].d_coordinates for name in WANTED])
    return np.asarray(by_points[:, :, 1] @ WAVES.T)


if __name__ == "__main__":
    found = minimize(lambda a: a @ a / 2, np.zeros(3), jac=lambda a: a, method="SLSQP", tol=1e-4,
                     constraints={"type": "eq", "fun": misses, "jac": slopes})
    print(f"{found.message} after {len(results)} solves: {found.x}\n{solve(*found.x)}")
    raise SystemExit(0 if found.success and np.abs(misses(found.x)).max() < 2e-4 else 1)
