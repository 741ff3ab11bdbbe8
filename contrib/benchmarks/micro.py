"""Runs the micro-benchmarks that are built beside the program."""

import json
import subprocess
from typing import Any

from program import Program


def micro_benchmarks(program: Program, name: str, choice: str = ".") -> list[dict[str, Any]]:
    executable = program.executable.parent / "contrib/benchmarks" / f"benchmark_{name}"
    output = subprocess.check_output(
        [str(executable), "--benchmark_format=json", "--benchmark_min_time=0.3",
         f"--benchmark_filter={choice}"])
    return list(json.loads(output)["benchmarks"])
