"""The package among signals, threads, child processes and MPI. Each test is a script."""

import importlib.util
import os
import subprocess
import sys
import tempfile
import textwrap
import unittest
from pathlib import Path

PRELUDE = """
import multiprocessing, os, signal, subprocess, sys, threading, time
import fulmar

def lift(alpha, **options):
    result = fulmar.solve(alpha=alpha, tolerance=1e-2, **options)
    assert abs(result.lift.value - 0.17896176 * alpha / 1.25) <= result.lift.error, result
    return result
"""

MPIEXEC = os.environ.get("FULMAR_MPIEXEC", "mpiexec")
TWO_RANKS = [MPIEXEC, "--allow-run-as-root", "--oversubscribe", "-n", "2"]

# Where mpi4py starts Open MPI 5, that probes TCP, and warns if the machine's addresses do not suit.
TWO_RANKS_OF_MPI4PY = [*TWO_RANKS, "--mca", "btl", "self,vader"]
needs_mpi4py = unittest.skipUnless(importlib.util.find_spec("mpi4py"), "It needs mpi4py.")


class Processes(unittest.TestCase):
    def run_script(self, body, launcher=()):
        """It must end well, print nothing, and leave no file."""
        with tempfile.TemporaryDirectory() as folder:
            script = Path(folder, "script.py")
            script.write_text(PRELUDE + 'if __name__ == "__main__":\n'
                              + textwrap.indent(textwrap.dedent(body), "    "))
            ended = subprocess.run([*launcher, sys.executable, "-B", script], cwd=folder, text=True,
                                   env={**os.environ, "TMPDIR": folder}, capture_output=True,
                                   timeout=300, check=False)
            self.assertEqual((ended.returncode, ended.stdout, ended.stderr), (0, "", ""))
            self.assertEqual([name for name in os.listdir(folder) if "fulmar" in name], [])

    def test_ctrl_c_ends_a_solve_that_other_threads_run_beside(self):
        self.run_script("""
            levels = []
            def interrupt():
                while len(levels) < 2:
                    time.sleep(0.001)
                os.kill(os.getpid(), signal.SIGINT)
            signal.signal(signal.SIGINT, signal.default_int_handler)
            threading.Thread(target=interrupt).start()
            try:
                fulmar.solve(alpha=1, tolerance=1e-12, callback=levels.append)
                sys.exit("It was not interrupted.")
            except KeyboardInterrupt:
                assert len(levels) <= 4, levels
            lift(1.25)
        """)

    def test_threads_take_turns(self):
        self.run_script("""
            from concurrent.futures import ThreadPoolExecutor
            assert len(list(ThreadPoolExecutor(3).map(lift, [1, -1, 0.5]))) == 3
        """)

    def test_children_solve_before_and_after_their_parent(self):
        self.run_script(f"""
            for method in ("fork", "fork", "spawn"):
                with multiprocessing.get_context(method).Pool(2) as pool:
                    results = pool.map(lift, [1.25, -1.25])
                lift(1.25, start=results[0], threads=2)
            subprocess.run({TWO_RANKS} + ["true"], check=True)
        """)

    def test_ranks_solve_together_without_mpi4py(self):
        self.run_script("""
            assert lift(1.25).history["load_imbalance"].max() > 0
            with multiprocessing.get_context("spawn").Pool(1) as pool:
                assert pool.map(lift, [1])[0].history["load_imbalance"].max() == 0
        """, TWO_RANKS)

    @needs_mpi4py
    def test_ranks_solve_together_or_apart(self):
        self.run_script("""
            from mpi4py import MPI
            world = MPI.COMM_WORLD
            together = lift(1.25, start=lift(1))
            assert len(set(world.allgather((together.lift.value, together.report)))) == 1
            assert lift(1 + world.rank, comm=MPI.COMM_SELF).alpha == 1 + world.rank
            for options in ({"alpha": world.rank}, {"mach": -1}, {"comm": MPI.COMM_NULL}):
                try:
                    fulmar.solve(**options)
                    sys.exit("It was taken.")
                except fulmar.InputError:
                    pass
        """, TWO_RANKS_OF_MPI4PY)

    @needs_mpi4py
    def test_an_mpi_without_threads_serves_until_it_is_finalised(self):
        self.run_script("""
            import mpi4py
            mpi4py.rc.thread_level = "single"
            from mpi4py import MPI
            levels = []
            assert lift(1.25, callback=levels.append).levels == len(levels)
            MPI.Finalize()
            try:
                lift(1.25)
                sys.exit("It was taken.")
            except RuntimeError as error:
                assert "finalised" in str(error)
        """, TWO_RANKS_OF_MPI4PY)
