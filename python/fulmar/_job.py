"""One call on all of its ranks: its folder, the run, and the files that are kept of it."""

import json
import os
import pickle
import shutil
import socket
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

import numpy as np

from . import _core
from ._options import Command, InputError
from ._results import Design, Result, RunFiles
from ._worker import is_child

Value = TypeVar("Value")

KEPT_FILES = ("surface.csv", "history.csv", "shape_derivatives.csv", "wall_derivatives.csv",
              "report.html", "design_history.csv", "result.json")

#: A result without a folder keeps a checkpoint of up to this size, for another run to start from.
MOST_CHECKPOINT_BYTES = 100_000_000


@dataclass
class Job:
    """`function` is the name of the public one."""

    function: str
    command: Command
    handle: int | None
    start: Result | None

    def __call__(self, observer: _core.Observer) -> list[Result]:
        try:
            ranks = _core.Ranks(self.handle, is_child())
        except _core.BadCommunicator as error:
            raise InputError(str(error)) from None
        if len(set(ranks.gather(b"\0".join(self.command.arguments(self._output_or(Path())))))) > 1:
            raise InputError("All ranks solve one case together, but their options differ. For a "
                             "case on each rank, give comm=MPI.COMM_SELF from mpi4py.")
        # Only the working directory is likely to be shared between machines.
        place = None if len(set(ranks.gather(socket.gethostname().encode()))) == 1 else os.curdir
        scratch = Path(_on_first_rank(ranks, lambda: tempfile.mkdtemp("", "fulmar-", place)))
        try:
            return self._run(ranks, observer, scratch)
        finally:
            if ranks.rank == 0:
                shutil.rmtree(scratch, ignore_errors=True)

    def _output_or(self, other: Path) -> Path:
        return other if self.command.output is None else self.command.output

    def _run(self, ranks: _core.Ranks, observer: _core.Observer, scratch: Path) -> list[Result]:
        folder = scratch if self.function == "check" else self._output_or(scratch)
        made = _on_first_rank(ranks, lambda: self._write_input(folder))
        arguments = self.command.arguments(folder)
        if self.command.output is None:
            arguments.append(b"--set=Output/Fields=false")
        if self.start is not None:
            start = _on_first_rank(ranks, lambda: self._start_folder(scratch))
            arguments += [] if start is None else [b"--start=" + os.fsencode(start)]

        refusal, points, coordinates = _core.run(self.function, arguments, ranks, observer)
        if refusal is not None:
            _on_first_rank(ranks, lambda: _remove(made))
            raise InputError(self._with_array_names(refusal.decode(errors="replace"), folder))

        def keep(own: Path) -> tuple[RunFiles, Path | None]:
            files = RunFiles(_on_first_rank(ranks, lambda: self._read(own)),
                             self.command.coordinates if self.function != "optimize"
                             else {1: np.array(coordinates)} if coordinates else {})
            return files, None if self.command.output is None else own.absolute()

        def record(text: bytes) -> Any:
            found = json.loads(text)
            found["warnings"] = [self._with_array_names(line, folder) for line in found["warnings"]]
            return found

        results = [Result(record(text), *keep(folder / os.fsdecode(name))) for text, name in points]
        if self.function != "optimize":
            return results
        files, place = keep(folder)
        if len(results) > 1:
            files.contents = {**results[0]._files.contents, **files.contents}
        # A design that could not begin has only its one failed point.
        has_begun = "design_history.csv" in files.contents
        summary = files.contents.get("result.json") if has_begun else None
        return [Design(record(summary or points[0][0]), files, place,
                       np.array(coordinates) if coordinates else None, results)]

    def _write_input(self, folder: Path) -> list[Path]:
        """Arrays go beside the results, where parameters.prm finds them. Gives what is new."""
        paths = [folder / file.name for file in self.command.files]
        made = [path for path in [*paths, *(paths[0].parents if paths else [])]
                if not os.path.exists(path)]
        try:
            for path, file in zip(paths, self.command.files):
                folder.mkdir(parents=True, exist_ok=True)
                path.write_bytes(file.contents)
        except OSError as error:
            raise InputError(f"Cannot write into '{folder}': {error.strerror}. Choose another "
                             "output.") from None
        return made

    def _start_folder(self, scratch: Path) -> Path | None:
        """None for a result that failed before it had a mesh."""
        assert self.start is not None
        if self.start.folder is not None and os.path.exists(self.start.folder / "checkpoint"):
            return self.start.folder
        checkpoint = self.start._files.contents.get("checkpoint")
        if checkpoint is None:
            return None
        (scratch / "start").mkdir()
        (scratch / "start/checkpoint").write_bytes(checkpoint)
        return scratch / "start"

    def _read(self, folder: Path) -> dict[str, bytes]:
        paths = [folder / name for name in KEPT_FILES if os.path.isfile(folder / name)]
        checkpoint = folder / "checkpoint"
        if (self.command.output is None and checkpoint.exists()
                and checkpoint.stat().st_size <= MOST_CHECKPOINT_BYTES):
            paths.append(checkpoint)
        return {path.name: path.read_bytes() for path in paths}

    def _with_array_names(self, message: str, folder: Path) -> str:
        for file in self.command.files:
            message = message.replace(str(folder / file.name), f"<{file.stem}>")
        return message


def _remove(paths: list[Path]) -> None:
    for path in paths:
        if path.is_file():
            path.unlink()
        elif path.is_dir() and not any(path.iterdir()):
            path.rmdir()


def _on_first_rank(ranks: _core.Ranks, step: Callable[[], Value]) -> Value:
    """All ranks get what it gives, or raise what it raises."""
    if ranks.size == 1:
        return step()
    message = b""
    if ranks.rank == 0:
        try:
            message = pickle.dumps((step(), None))
        except (OSError, InputError) as error:
            message = pickle.dumps((None, error))
    value: Value
    value, failure = pickle.loads(ranks.gather(message)[0])
    if failure is not None:
        raise failure
    return value
