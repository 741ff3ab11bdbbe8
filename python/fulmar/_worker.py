"""Runs a call on a thread of its own, so that its caller can be interrupted at any moment.

There is one such thread, as deal.II and Gmsh have global state. Callbacks run on the caller's.
"""

import atexit
import multiprocessing
import os
import queue
import sys
import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import Any, TypeVar

from . import _core

Outcome = TypeVar("Outcome")
Callback = Callable[..., None]

_worker = ThreadPoolExecutor(1, "fulmar")
_starting = threading.Lock()
_caller = threading.local()
_is_forked = False


def _renew_in_child() -> None:
    global _worker, _starting, _is_forked
    _worker, _starting, _is_forked = ThreadPoolExecutor(1, "fulmar"), threading.Lock(), True
    _caller.is_waiting = False


def _finish() -> None:
    # After an uncaught exception other ranks may wait for this one. The launcher ends them once it
    # leaves without MPI_Finalize.
    if not hasattr(sys, "last_value") or "OMPI_COMM_WORLD_SIZE" not in os.environ:
        _core.finish_mpi()


os.register_at_fork(after_in_child=_renew_in_child)
atexit.register(_finish)


def is_child() -> bool:
    """Such a process is no rank of its parent's job."""
    return _is_forked or multiprocessing.parent_process() is not None


class Call:
    """One call of the solver, with its callbacks."""

    def __init__(self, on_line: Callback | None, on_progress: Callback | None) -> None:
        self._requests: queue.SimpleQueue[Callable[[], None] | None] = queue.SimpleQueue()
        self._answers: queue.SimpleQueue[None] = queue.SimpleQueue()
        self._callbacks = (on_line, on_progress)
        self._is_inline = False
        self._has_ended = False
        self._failures: list[BaseException] = []

    def run(self, work: Callable[[_core.Observer], Outcome]) -> Outcome:
        if getattr(_caller, "is_waiting", False):
            raise RuntimeError("A callback cannot start another solve. Do that after this one.")
        with _starting:
            _core.start_mpi(is_child())
        self._is_inline = not _core.allows_threads()
        observer = _core.Observer(*(callback and self._relay(callback)
                                    for callback in self._callbacks))
        _caller.is_waiting = True
        try:
            return work(observer) if self._is_inline else self._await(work, observer)
        finally:
            _caller.is_waiting = False
            # After an interruption the solver ends at its next iteration.
            self._has_ended = True
            observer.stop()
            self._answers.put(None)
            if self._failures:
                raise self._failures.pop()

    def _await(self, work: Callable[[_core.Observer], Outcome],
               observer: _core.Observer) -> Outcome:
        future = _worker.submit(work, observer)
        future.add_done_callback(lambda _: self._requests.put(None))
        while True:
            try:
                # The timeout lets a signal in that the system has given to another thread.
                request = self._requests.get(timeout=0.1)
            except queue.Empty:
                continue
            if request is None:
                return future.result()
            request()
            self._answers.put(None)

    def _relay(self, callback: Callback) -> Callable[..., bool]:
        """The solver calls it, and stops if it returns True."""
        def relay(*arguments: Any) -> bool:
            if self._has_ended:
                return True
            if not self._is_inline:
                self._requests.put(lambda: callback(*arguments))
                self._answers.get()
                return False
            try:
                callback(*arguments)
            except BaseException as failure:
                self._failures.append(failure)
                self._has_ended = True
            return self._has_ended
        return relay
