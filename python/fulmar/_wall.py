"""A force's derivatives by the motion of a wall, from the rows of wall_derivatives.csv."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import numpy.typing as npt

from ._options import InputError
from ._tables import Array

#: Between these many points a displacement is a polynomial, of the degree of Fulmar's splines.
STENCIL = 6

#: In chords. A point that is farther from the wall is not one of its coordinates.
LARGEST_DISTANCE = 1e-3


@dataclass(frozen=True)
class Wall:
    """Close points from the trailing edge round one element, and the derivatives by them."""

    points: Array
    derivatives: Array

    @property
    def chord(self) -> float:
        return float(np.linalg.norm(self.points - self.points[0], axis=1).max())

    def along(self, displacement: Callable[[Array], npt.ArrayLike]) -> float:
        moves = np.asarray(displacement(self.points.copy()), dtype=float)
        if moves.shape not in (self.points.shape, (2,)) or not np.isfinite(moves).all():
            raise InputError("The displacement must give a finite (x, y) for each of its points.")
        moves = np.broadcast_to(moves, self.points.shape)
        is_known = ~np.isnan(self.derivatives)
        if np.abs(moves[~is_known]).max(initial=0) > 1e-9 * np.abs(moves).max():
            raise InputError("The displacement moves a trailing edge, which needs a lone section "
                             "in unbounded flow. Keep the edge in place.")
        return float(np.sum(moves[is_known] * self.derivatives[is_known]))

    def by_points(self, given: Array) -> Array:
        """The derivatives by coordinates that Fulmar has laid this wall through."""
        closing = self._closing(given)
        arcs = np.concatenate([[0], np.cumsum(np.linalg.norm(self._sides(), axis=1))])
        places = self._places(given + closing @ given[[0, -1]], arcs)
        at_edge = np.minimum(places, arcs[-1] - places) < 1e-12 * self.chord
        if not at_edge.any():
            raise InputError("No point is at the trailing edge. Give the coordinates of the run.")
        nodes, node_of_point = np.unique(
            np.concatenate([np.where(at_edge, 0, places), arcs[-1:]]), return_inverse=True)

        sums = _share_among(nodes, arcs[1:-1], self.derivatives[1:])
        sums[0] += sums[-1] + self.derivatives[0]
        owners = node_of_point[:-1]
        slopes: Array = sums[owners] / np.bincount(owners)[owners, None]
        slopes[[0, -1]] += closing.T @ slopes
        return slopes

    def _sides(self) -> Array:
        return np.roll(self.points, -1, axis=0) - self.points

    def _closing(self, given: Array) -> Array:
        """What each point is moved by, per first and last point, as Fulmar joins those two."""
        shares = np.zeros((len(given), 2))
        tail = (given[0] + given[-1]) / 2
        if np.linalg.norm(tail - self.points[0]) > 1e-9 * self.chord:
            return shares
        nose = int(np.linalg.norm(given - tail, axis=1).argmax())
        chord = tail - given[nose]
        for side, end, sign in ((slice(nose), 0, 1), (slice(nose, None), -1, -1)):
            stations = (given[side] - given[nose]) @ chord / ((given[end] - given[nose]) @ chord)
            shares[side] = np.outer(np.minimum(stations, 1) ** 4, [-sign / 2, sign / 2])
        return shares

    def _places(self, points: Array, arcs: Array) -> Array:
        """The arc length at the nearest place on the wall."""
        sides = self._sides()
        squares = np.maximum(np.sum(sides ** 2, axis=1), 1e-300)
        places = np.empty(len(points))
        for k, point in enumerate(points):
            offsets = point - self.points
            shares = np.clip(np.sum(offsets * sides, axis=1) / squares, 0, 1)
            distances = np.linalg.norm(offsets - shares[:, None] * sides, axis=1)
            i = int(distances.argmin())
            if distances[i] > LARGEST_DISTANCE * self.chord:
                raise InputError(f"Point {k} is {distances[i]:.2g} from the wall. Give the "
                                 "coordinates of the run, with a closed trailing edge.")
            places[k] = arcs[i] + shares[i] * (arcs[i + 1] - arcs[i])
        return places


def _share_among(nodes: Array, places: Array, loads: Array) -> Array:
    """The transpose of Lagrange's interpolation from the nearest nodes to some places."""
    width = min(STENCIL, len(nodes))
    first = np.clip(np.searchsorted(nodes, places) - width // 2, 0, len(nodes) - width)
    sums = np.zeros((len(nodes), 2))
    for i in range(width):
        weights = np.ones(len(places))
        for j in set(range(width)) - {i}:
            weights *= (places - nodes[first + j]) / (nodes[first + i] - nodes[first + j])
        np.add.at(sums, first + i, weights[:, None] * loads)
    return sums
