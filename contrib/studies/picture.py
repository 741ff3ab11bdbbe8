"""Reads Fulmar's VTU file and draws its mesh and fields."""

import base64
import xml.etree.ElementTree as xml
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.collections import LineCollection
from numpy.typing import NDArray

Array = NDArray[Any]
Window = tuple[float, float, float, float]

TYPES = {"Float32": "f4", "Float64": "f8", "Int32": "i4", "UInt8": "u1"}


@dataclass
class Picture:
    """The arrays of a VTU file by name. Each cell is divided into flat triangles."""

    arrays: dict[str, Array]

    @classmethod
    def read(cls, file: Path) -> "Picture":
        arrays = {}
        for element in xml.parse(file).iter("DataArray"):
            values = np.frombuffer(
                base64.b64decode(element.text or "")[8:], TYPES[element.attrib["type"]]
            )
            width = int(element.attrib["NumberOfComponents"])
            arrays[element.attrib["Name"]] = values.reshape(-1, width) if width > 1 else values
        return cls(arrays)

    @property
    def points(self) -> Array:
        return self.arrays["points"][:, :2]

    @property
    def triangles(self) -> Array:
        return self.arrays["connectivity"].reshape(-1, 3)

    def cell_edges(self) -> Array:
        """Cells share no points, so their edges are the sides of only one triangle."""
        sides = np.sort(self.triangles[:, [[0, 1], [1, 2], [2, 0]]].reshape(-1, 2), axis=1)
        unique, counts = np.unique(sides, axis=0, return_counts=True)
        edges: Array = self.points[unique[counts == 1]]
        return edges

    def draw(self, axes: Any, values: Array, window: Window, **style: Any) -> Any:
        """Colours the window by values at the points or on the triangles."""
        x, y = self.points.T
        if len(values) == len(x):
            image = axes.tripcolor(x, y, self.triangles, values, shading="gouraud", **style)
        else:
            image = axes.tripcolor(x, y, self.triangles, facecolors=values, **style)
        axes.set(xlim=window[:2], ylim=window[2:], aspect="equal")
        axes.locator_params(nbins=4)
        return image

    def draw_mesh(self, axes: Any, window: Window) -> Any:
        """The cells, coloured by degree."""
        edges = LineCollection(self.cell_edges(), colors="k", linewidths=0.25, zorder=2)
        axes.add_collection(edges)
        return self.draw(axes, self.arrays["degree"], window, cmap="Spectral_r", vmin=0.5, vmax=9.5)
