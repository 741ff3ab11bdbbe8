"""The report of the main case, as a reader uses it."""

import base64
import time
import xml.etree.ElementTree as xml

from reports import PRM, ReportTest, read_csv


class Subsonic(ReportTest):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        cls.folder = cls.solve("subsonic", 0, PRM / "naca0012_subsonic.prm")

    def setUp(self):
        self.open(self.folder)

    def view(self, viewer):
        """That of the picture on the screen."""
        self.browser.wait()
        return self.browser.evaluate(f'figures.get("{viewer}").raster.view')

    def picture(self, viewer):
        return self.each(f"#{viewer} canvas", "toDataURL()")[0]

    def test_shows_the_results_in_order(self):
        self.check_numbers(self.folder)
        self.assertEqual(self.each("table, figure", "id"),
                         ["coefficients", "pressure", "errors", "mesh", "flow", "adjoint", "levels",
                          "phases", "settings", "all-settings"])
        self.assertIn(["Flow/Alpha", "1.25", "0"],
                      [[text for text, _ in row] for row in self.table("settings")])
        self.assertLess((self.folder / "report.html").stat().st_size, 5e6)
        self.assertIn("Mike Bostock", self.each("footer pre")[0])

        # The last two lines are the upper and the lower side. A picture's y points down.
        upper, lower = self.each("#pressure .plot path[fill=none]", "getBBox().y")[-2:]
        self.assertLess(upper, lower)
        self.assertEqual(len(self.each("#errors .marker")), 2 * len(self.table("levels")))

    def test_draws_what_the_solver_has(self):
        self.check_fields(self.folder)
        self.check_wall(self.folder)

    def test_steps_through_the_levels(self):
        levels = read_csv(self.folder / "history.csv")
        self.browser.evaluate('document.querySelector("#mesh [type=range]").focus()')
        pictures = set()
        for level in reversed(levels):
            degrees = self.browser.evaluate('figures.get("mesh").raster.cells.map((c) => c.degree)')
            self.assertEqual(len(degrees), int(level["cells"]))
            self.assertEqual(sum(2 * (p + 1) * (p + 2) for p in degrees), int(level["unknowns"]))
            self.assertTrue(self.each("#mesh output")[0].startswith(f"{level['level']}: "))
            pictures.add(self.picture("mesh"))
            self.browser.call("Input.dispatchKeyEvent", type="keyDown", key="ArrowLeft",
                              windowsVirtualKeyCode=37)
            self.browser.wait()
        self.assertEqual(len(pictures), len(levels))

    def test_pans_and_zooms(self):
        start, first_picture = self.view("flow"), self.picture("flow")
        self.browser.click("#flow [title='Zoom in']")
        self.assertAlmostEqual(self.view("flow")["scale"] / start["scale"], 2)
        self.assertNotEqual(self.picture("flow"), first_picture)

        centre = self.browser.point_at("#flow .surface")
        right = {**centre, "x": centre["x"] + 100}
        self.browser.mouse("mousePressed", centre, button="left", clickCount=1)
        self.browser.mouse("mouseMoved", right, button="left")
        self.browser.mouse("mouseReleased", right, button="left", clickCount=1)
        self.assertLess(self.view("flow")["x"], start["x"] - 0.05)

        # Just after the page has scrolled, the wheel would go on scrolling it.
        time.sleep(0.5)
        self.browser.mouse("mouseWheel", right, deltaX=0, deltaY=-500)
        self.browser.evaluate("new Promise((done) => requestAnimationFrame(() => done()))")
        self.assertAlmostEqual(self.view("flow")["scale"] / start["scale"], 4)
        self.browser.mouse("mouseMoved", {**centre, "y": centre["y"] - 150})
        self.assertRegex(self.each("#flow .readout")[0], r"Mach number = 0\.[56]\d* .*degree \d")

        self.browser.click("#flow .camera button")
        self.assertEqual(self.view("flow"), start)

    def test_reaches_the_smallest_cell_and_the_far_field(self):
        self.browser.click("#mesh .camera :nth-child(4)")
        view = self.view("mesh")
        self.assertLess(abs(complex(view["x"] - 1, view["y"])), 1e-5)
        self.assertRegex(self.each("#mesh .x-title")[0], r"^\(x − 1\) / 10−\d+$")
        pixels = self.browser.evaluate("""{
          const {cells, owners} = figures.get("mesh").raster;
          const smallest = d3.scan(cells, (a, b) => a.size - b.size);
          owners.filter((owner) => owner === smallest).length;
        }""")
        self.assertGreater(pixels, 100)

        self.browser.click("#mesh .camera :nth-child(5)")
        self.assertLess(self.view("mesh")["scale"], 10)

    def test_saves_figures(self):
        self.browser.call("Page.setDownloadBehavior", behavior="allow",
                          downloadPath=str(self.scratch))
        saved = {}
        for figure, button, name in (("pressure", 1, "pressure.svg"), ("flow", 1, "flow.svg"),
                                     ("errors", 2, "errors.png")):
            self.browser.click(f"#{figure} .save:nth-of-type({button})")
            for _ in range(600):
                if not (self.scratch / name).exists():
                    time.sleep(0.1)
            saved[name] = (self.scratch / name).read_bytes()
        self.assertIn("upper side", "".join(xml.fromstring(saved["pressure.svg"]).itertext()))
        image = xml.fromstring(saved["flow.svg"]).find("{*}image")
        pixels = base64.b64decode(image.get("{http://www.w3.org/1999/xlink}href").split(",")[1])
        for picture, width in ((pixels, 2496), (saved["errors.png"], 1452)):
            self.assertEqual((picture[1:4], int.from_bytes(picture[16:20], "big")), (b"PNG", width))

    def test_has_its_tables_without_the_plotting_library(self):
        before, library = (self.folder / "report.html").read_text().split("<script>", 1)
        bare = self.scratch / "bare"
        bare.mkdir()
        (bare / "report.html").write_text(before + library.split("</script>", 1)[1])
        self.open(bare)
        self.check_numbers(self.folder)
        self.assertEqual(self.each("figure"), [])
        self.assertIn("node-d3", self.each("#no-figures")[0])
