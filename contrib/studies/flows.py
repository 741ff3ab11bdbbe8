"""Flows whose coefficients are known independently of Fulmar."""

from dataclasses import dataclass, field
from pathlib import Path

from program import ROOT, settings


@dataclass
class Flow:
    airfoil: str
    mach: float
    alpha: float
    truth: dict[str, float] = field(default_factory=dict)
    domain: tuple[str, ...] = ()

    def __str__(self) -> str:
        return f"{Path(self.airfoil).stem}, Mach {self.mach:g}, {self.alpha:g}°"

    def options(self, target: str, tolerance: float) -> list[object]:
        return ["--airfoil", self.airfoil, "--mach", self.mach, "--alpha", self.alpha,
                "--target", target, "--tolerance", tolerance, *settings(*self.domain)]


def subcritical(airfoil: str, mach: float, alpha: float, lift: float, moment: float) -> Flow:
    return Flow(airfoil, mach, alpha, {"lift": lift, "drag": 0, "moment": moment})


# From a spectral solution of the full potential equation, converged to 3e-9.
MAIN = subcritical("naca0012", 0.5, 1.25, 0.17896176, -0.00190873)
NEARLY_CRITICAL = subcritical("naca0012", 0.63, 2, 0.33410005, -0.00236497)
SLOW = subcritical("naca0012", 0.1, 3, 0.36415096, -0.00409867)
SUBCRITICAL = [
    MAIN,
    subcritical("naca0012", 0.5, 2, 0.28653976, -0.00294894),
    NEARLY_CRITICAL,
    subcritical("naca0012", 0.3, 4, 0.50954895, -0.00548999),
    SLOW,
    subcritical("naca4415", 0.3, 2, 0.82746157, -0.12171524),
    subcritical("naca0012-vj", 0.5, 1.25, 0.18034653, -0.00226901),
]

SYMMETRIC = subcritical("naca0012", 0.5, 0, 0, 0)
DRAG_FREE = [
    Flow(airfoil, mach, alpha, {"drag": 0})
    for airfoil, mach, alpha in [("naca2412", 0.4, 3), ("naca0006", 0.3, 1), ("naca6409", 0.2, 5),
                                 ("naca0024", 0.45, -2), ("naca0012", 0.02, 2)]
]

# Vassberg and Jameson, J. Aircraft 47(4), 2010: 0.0083415 to 0.0083423 over three codes.
# The published drag is for this far field. That of the unbounded flow is 4e-6 higher.
TRANSONIC = Flow("naca0012-vj", 0.8, 0, {"drag": 0.008342}, ("Geometry/Far field radius=150",))

# By shock-expansion theory.
DIAMONDS = [
    Flow(str(ROOT / "prm/diamond_5.dat"), 2, 2, {"lift": 0.081745178, "drag": 0.020653071}),
    Flow(str(ROOT / "prm/diamond_8.dat"), 3, 4, {"lift": 0.105828078, "drag": 0.036488641}),
]
