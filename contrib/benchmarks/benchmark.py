"""Runs the benchmarks, one process at a time, and rewrites their figures in docs."""

import json
import subprocess
from typing import Any

from command import run_studies
from page import table
from program import Program
from scaling import scaling
from time_to_accuracy import time_to_accuracy


def micro_benchmarks(program: Program, name: str, choice: str = ".") -> list[dict[str, Any]]:
    executable = program.executable.parent / "contrib/benchmarks" / f"benchmark_{name}"
    output = subprocess.check_output(
        [str(executable), "--benchmark_format=json", "--benchmark_min_time=0.3",
         f"--benchmark_filter={choice}"])
    return list(json.loads(output)["benchmarks"])


def kernels(program: Program) -> str:
    results = micro_benchmarks(program, "kernels")
    shares: dict[str, list[str]] = {}
    for result in results:
        name = result["name"].split("/")[0].replace("_", " ")
        name += ", transposed" * result["name"].endswith("transposed:1")
        shares.setdefault(name, []).append(f"{result['percent']:.0f} %")
        if "percent_as_blocks" in result:
            shares.setdefault(f"{name}, counted as assembled blocks", []).append(
                f"{result['percent_as_blocks']:.0f} %")
    remesher = micro_benchmarks(program, "remesher", "fit_large/2000")[0]
    return "\n\n".join([
        f"The dense-product rate is {results[0]['machine_flops'] / 1e9:.0f} GFLOP/s in single "
        f"precision, and the bandwidth {results[-1]['machine_bytes'] / 1e9:.0f} GB/s.",
        table(["kernel", "p = 4", "p = 6", "p = 8"], ([key, *row] for key, row in shares.items())),
        f"The remesher makes {remesher['items_per_second']:,.0f} triangles a second, on a mesh of "
        f"{remesher['cells']:,.0f}."])


if __name__ == "__main__":
    run_studies("contrib/benchmark", __doc__,
                {"performance.md": [time_to_accuracy, scaling, kernels]})
