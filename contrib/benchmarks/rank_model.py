"""A model of one level on many ranks, from real runs with a clock of their own (rank_clock.cc)."""

from dataclasses import dataclass

import flows
import numpy as np
from page import table
from program import Program, Run, launcher
from scaling import LARGEST, large_run, one_core_run

MODELLED_RANKS = 128
MODELLED_UNKNOWNS = 5_000_000
MEASURED_RANKS = (4, 8, 16, 32)


@dataclass
class Level:
    """From the end of the level before, so with its remeshing, transfer and files."""

    unknowns: float
    start: float
    end: float

    @property
    def microseconds_per_unknown(self) -> float:
        return 1e6 * (self.end - self.start) / self.unknowns


def level_of_size(run: Run, unknowns: float) -> Level:
    """The first that has about so many unknowns."""
    sizes, ends = run.column("unknowns"), run.column("seconds")
    k = next(k for k, size in enumerate(sizes) if size >= 0.75 * min(unknowns, max(sizes)))
    return Level(sizes[k], ends[k - 1], ends[k])


def largest_own_seconds(run: Run, level: Level) -> float:
    """The most that a rank spends on its own work and messages during a level."""
    spans = []
    for path in run.folder.glob("clock.*"):
        with_waits, own = np.loadtxt(path, unpack=True)
        spans.append(np.diff(np.interp([level.start, level.end], with_waits, own))[0])
    return float(max(spans))


def bytes_per_unknown(run: Run, idle: Run) -> float:
    return 2**20 * (run.megabytes - idle.megabytes) / max(run.column("unknowns"))


def rank_model(program: Program) -> str:
    clock = program.executable.parent / "contrib/benchmarks/librank_clock.so"
    idle_run = [*flows.MAIN.options("lift", 1), "--max-seconds", 1e-9]
    alone = one_core_run(program)
    fair_bytes = bytes_per_unknown(alone, program.run(idle_run))
    idle = program.run(idle_run, launcher(MEASURED_RANKS[0]))

    rows: list[list[str]] = []
    costs: list[list[float]] = []

    def add_row(name: str, ranks: int, unknowns: float, serial: Level, cost: list[float]) -> None:
        one = serial.microseconds_per_unknown
        rows.append([name, f"{unknowns:,.0f}", f"{one:.1f}", *(f"{part:.1f}" for part in cost),
                     *(f"{ranks * one / part:.1f}" for part in cost)])

    for ranks in MEASURED_RANKS:
        size = MODELLED_UNKNOWNS * ranks // MODELLED_RANKS
        # Two busy cores slow each other, and the run on one rank has no such neighbour.
        run = program.run(large_run(size), ["taskset", "-c", "0", *launcher(ranks), "--bind-to",
                                            "none", "-x", f"LD_PRELOAD={clock}"])
        level, serial = level_of_size(run, size), level_of_size(alone, size)
        costs.append([ranks * 1e6 * largest_own_seconds(run, level) / level.unknowns,
                      ranks * level.microseconds_per_unknown])
        add_row(str(ranks), ranks, level.unknowns, serial, costs[-1])
        rows[-1].append(f"{ranks * bytes_per_unknown(run, idle) / fair_bytes:.2f}")

    slopes, intercepts = np.polyfit(np.log2(MEASURED_RANKS), costs, 1)
    add_row(f"{MODELLED_RANKS}, extrapolated", MODELLED_RANKS, MODELLED_UNKNOWNS,
            level_of_size(alone, LARGEST), list(intercepts + slopes * np.log2(MODELLED_RANKS)))
    rows[-1].append("")
    return table(["ranks", "unknowns", "cost on one rank", "own cost", "cost with waits",
                  "speed-up by own cost", "speed-up with waits", "memory over a fair share"], rows)
