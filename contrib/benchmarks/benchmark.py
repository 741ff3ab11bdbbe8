"""Runs the benchmarks, one process at a time, and rewrites their figures in docs."""

from statistics import median

from command import run_studies
from micro import micro_benchmarks
from page import table
from program import Program
from races import against_first_release, package_libraries, python_polars, transonic_lift
from rank_model import rank_model
from scaling import scaling
from shape_samples import shape_samples
from time_to_accuracy import time_to_accuracy
from wing_times import wing_times


def kernels(program: Program) -> str:
    results = micro_benchmarks(program, "kernels")
    shares: dict[str, list[str]] = {}
    for result in results:
        name = result["name"].split("/")[0].replace("_", " ")
        name += ", transposed" * result["name"].count("transposed:1")
        shares.setdefault(name, []).append(f"{result['percent']:.0f} %")
        if "percent_as_blocks" in result:
            shares.setdefault(f"{name}, counted as assembled blocks", []).append(
                f"{result['percent_as_blocks']:.0f} %")
    rate = median(result["machine_flops"] for result in results if "machine_flops" in result)
    remesher = micro_benchmarks(program, "remesher", "fit_large/2000")[0]
    return "\n\n".join([
        f"The dense-product rate is {rate / 1e9:.0f} GFLOP/s in single "
        f"precision, and the bandwidth {results[-1]['machine_bytes'] / 1e9:.0f} GB/s.",
        table(["kernel", "triangles, p = 4", "p = 6", "p = 8", "tetrahedra, p = 2", "p = 3"],
              ([key, *row] for key, row in shares.items())),
        f"The remesher makes {remesher['items_per_second']:,.0f} triangles a second, on a mesh of "
        f"{remesher['cells']:,.0f}."])


if __name__ == "__main__":
    run_studies("contrib/benchmark", __doc__,
                {"performance.md": [time_to_accuracy, transonic_lift, against_first_release,
                                    python_polars, scaling, kernels, shape_samples,
                                    package_libraries],
                 "scaling.md": [rank_model], "wings.md": [wing_times]})
