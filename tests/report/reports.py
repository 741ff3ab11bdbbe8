"""What the tests of report.html share: runs of the program, and a browser on their pages."""

import array
import base64
import csv
import json
import os
import subprocess
import tempfile
import unittest
import xml.etree.ElementTree as xml
from collections import Counter
from pathlib import Path

from browser import Browser

PRM = Path(__file__).resolve().parents[2] / "prm"
TWO_RANKS = [os.environ["FULMAR_MPIEXEC"], "-n", "2"]


def read_csv(file):
    with file.open() as table:
        return list(csv.DictReader(table))


def inner_points(file):
    """The points of a VTU file that are inside their cells, with the values there."""
    arrays = {}
    for node in xml.parse(file).iter("DataArray"):
        code = {"Float32": "f", "Float64": "d", "Int32": "i", "UInt8": "B"}[node.get("type")]
        arrays[node.get("Name")] = array.array(code, base64.b64decode(node.text)[8:])
    pieces = [arrays["connectivity"][start:end]
              for start, end in zip([0, *arrays["offsets"]], arrays["offsets"])]
    sides = Counter(frozenset((piece[k - 1], piece[k]))
                    for piece in pieces for k in range(len(piece)))
    outer = {point for side, count in sides.items() if count == 1 for point in side}
    places = [complex(*arrays["points"][k:k + 2]) for k in range(0, len(arrays["points"]), 3)]
    spacing = {point: abs(places[a] - places[b]) for a, b in sides for point in (a, b)}
    return [{"x": places[k].real, "y": places[k].imag, "spacing": spacing[k],
             "mach": arrays["mach"][k], "adjoint": arrays["adjoint_lift"][4 * k + 2]}
            for k in spacing if k not in outer]


class ReportTest(unittest.TestCase):
    """Every test also fails on a message in the console, or on a request."""

    @classmethod
    def setUpClass(cls):
        cls.browser = Browser("chromium-headless-shell")
        cls.addClassCleanup(cls.browser.close)
        scratch = tempfile.TemporaryDirectory(prefix="fulmar-test-")
        cls.addClassCleanup(scratch.cleanup)
        cls.scratch = Path(scratch.name)

    @classmethod
    def solve(cls, name, status, *arguments, launcher=()):
        """Runs the program into a folder, which it returns."""
        command = [*launcher, os.environ["FULMAR_PROGRAM"], *arguments, "--output", name]
        process = subprocess.run(command, cwd=cls.scratch, capture_output=True, check=False)
        assert process.returncode == status, (command, process.stdout, process.stderr)
        return cls.scratch / name

    def open(self, folder):
        self.check_silence()
        self.browser.open(folder / "report.html")

    def tearDown(self):
        self.check_silence()

    def check_silence(self):
        self.assertEqual(self.browser.problems, [])
        requests = [url for url in self.browser.requests if not url.startswith("data:")]
        self.assertEqual([url[-12:] for url in requests], ["/report.html"][:len(requests)])

    def each(self, selector, member="textContent"):
        return self.browser.evaluate(
            f"Array.from(document.querySelectorAll({json.dumps(selector)}), (n) => n.{member})")

    def table(self, name):
        """Rows of cells, each with its text and what pointing at it shows."""
        return self.browser.evaluate(f"""Array.from(document.querySelectorAll("#{name} tbody tr"),
          (row) => Array.from(row.cells, (cell) => [cell.textContent.trim(), cell.title]))""")

    def check_output(self, value_cell, bar_cell, output):
        self.assertEqual(float(value_cell[1]), output["value"])
        self.assertEqual(float(bar_cell[1]), output["error"])
        self.assertAlmostEqual(float(value_cell[0]), output["value"], delta=0.051 * output["error"])
        self.assertAlmostEqual(float(bar_cell[0].lstrip("± ")) / output["error"], 1, delta=0.051)

    def check_numbers(self, folder):
        result = json.loads((folder / "result.json").read_text())
        rows = {row[0][0].lower(): row for row in self.table("coefficients")}
        for name in ("lift", "drag", "moment"):
            self.check_output(rows[name][1], rows[name][2], result[name])
        self.assertEqual(self.each("#status", "className"), [result["status"]])
        self.assertIn(result["message"], self.each("#status")[0])
        self.assertIn(f"{result['unknowns']:,} unknowns in {result['cells']:,} cells",
                      self.each("#conditions")[0])
        self.assertEqual(self.each("#levels .reported td")[2], f"{result['unknowns']:,}")
        self.assertEqual([row[2][0] for row in self.table("levels")],
                         [f"{int(row['unknowns']):,}" for row in read_csv(folder / "history.csv")])
        # The times of result.json include the writing of the page.
        times = {"seconds": 0, "phase_seconds": 0}
        self.assertEqual(json.loads(self.browser.evaluate('fileText("result.json")')) | times,
                         result | times)

    def choose(self, selector, text):
        self.browser.evaluate(f"""{{
          const choice = document.querySelector({json.dumps(selector)});
          choice.value = {json.dumps(text)};
          choice.dispatchEvent(new Event("change"));
        }}""")
        self.browser.wait()

    def drawn(self, viewer, views):
        """What a viewer draws in the one pixel of each view {x, y, scale}. None is no cell."""
        return self.browser.evaluate(f"""{json.dumps(views)}.map((view) => {{
          const {{cells, valueAt}} = figures.get("{viewer}").scene;
          const value = new Raster(cells, valueAt, view, 1, 1).values[0];
          return Number.isNaN(value) ? null : value;
        }})""")

    def check_fields(self, folder):
        """Against the solver's own evaluation, from the smallest cell to the largest."""
        points = sorted((point for file in folder.glob("*.vtu") for point in inner_points(file)),
                        key=lambda point: point["spacing"])
        points = points[:20] + points[::len(points) // 200]
        views = [{"x": p["x"], "y": p["y"], "scale": 1e3 / p["spacing"]} for p in points]
        self.choose("#adjoint [aria-label=Output]", "Lift")
        self.choose("#adjoint [aria-label=Equation]", "y momentum")
        for viewer, key, margin in (("flow", "mach", 2e-4), ("adjoint", "adjoint", 2e-3)):
            for point, value in zip(points, self.drawn(viewer, views)):
                self.assertAlmostEqual(value, point[key], msg=point,
                                       delta=margin * (1 + abs(point[key])))

    def check_wall(self, folder):
        """The picture ends at the curved wall, to a small fraction of a quadrature step."""
        # On shorter steps that fraction is lost in the round-off of the places.
        rows = [row for row in read_csv(folder / "surface.csv") if float(row["length"]) > 1e-10]
        for side in (1, -1):
            views = []
            for row in rows[::len(rows) // 150 + 1]:
                gap = 1e-4 * float(row["length"])
                views.append({"scale": 10 / gap, **{
                    c: float(row[c]) + side * gap * float(row[f"normal_{c}"]) for c in "xy"}})
            self.assertEqual([degree is not None for degree in self.drawn("mesh", views)],
                             [side > 0] * len(views))
