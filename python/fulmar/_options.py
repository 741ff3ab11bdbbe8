"""Turns keywords into the program's command line."""

import hashlib
import numbers
import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from ._tables import Array

ACTIONS = ("check", "help", "version", "print_parameters")


class InputError(ValueError):
    """Bad input. The message names the cause and the fix, and nothing has been written."""


@dataclass(frozen=True)
class InputFile:
    """An array that the program is to read as a file."""

    stem: str
    contents: bytes

    @property
    def name(self) -> str:
        """It depends on the contents, so that it replaces no file of the user's."""
        return f"{self.stem}-{hashlib.sha256(self.contents).hexdigest()[:10]}.dat"


def _is_path(value: object) -> bool:
    return isinstance(value, (str, bytes, os.PathLike))


def _text(name: str, value: Any) -> str:
    if _is_path(value):
        text = os.fsdecode(value)
        if "\0" in text:
            raise InputError(f"{name} has a null character. Remove it.")
        return text
    if isinstance(value, (np.ndarray, np.generic)):
        return _text(name, value.tolist())
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, numbers.Integral):
        return str(value)
    if isinstance(value, numbers.Real):
        return repr(float(value))
    if isinstance(value, Iterable) and not isinstance(value, (Mapping, set, frozenset)):
        items = list(value)
        if all(_is_path(item) or not isinstance(item, Iterable) for item in items):
            return ",".join(_text(name, item).replace(",", "\\,") for item in items)
    raise InputError(f"{name} cannot be this {type(value).__name__}. Give a number, a text, or a "
                     "flat list of those.")


def _rows(name: str, value: Any) -> Array:
    try:
        rows = np.array(np.array(value, dtype=object).tolist(), dtype=float)
    except (TypeError, ValueError, OverflowError):
        rows = np.empty(0)
    if rows.ndim != 2 or rows.shape[1] != 2 or not np.isfinite(rows).all():
        raise InputError(f"{name} is no path, and no array of finite numbers of shape (n, 2). "
                         "Give one row a point.")
    return rows


def _file(stem: str, heading: str, rows: Array) -> InputFile:
    lines = [heading, *(f"{first!r} {second!r}" for first, second in rows.tolist()), ""]
    return InputFile(stem, "\n".join(lines).encode())


def _elements(airfoil: Any) -> list[Any]:
    """A list of names, paths or arrays is one of elements. A list of points is one array."""
    def is_element(item: Any) -> bool:
        return _is_path(item) or (isinstance(item, (list, tuple, np.ndarray)) and np.ndim(
            np.array(item, dtype=object)) > 1)

    is_list = isinstance(airfoil, (list, tuple)) and airfoil and all(map(is_element, airfoil))
    return list(airfoil) if is_list else [airfoil]


@dataclass
class Command:
    """The options of one call. Their arrays have no place on disk yet."""

    options: list[tuple[str, str | InputFile | None]] = field(default_factory=list)
    case: str | None = None
    output: Path | None = None

    #: Of each element that was given as an array, by its number.
    coordinates: dict[int, Array] = field(default_factory=dict)

    def add(self, name: str, value: Any) -> None:
        if value is None:
            return
        if name in ACTIONS:
            raise InputError(f"{name} is an action of the program, and no option. Call "
                             "fulmar.check() or help(fulmar), or read fulmar.__version__.")
        if name == "case":
            self.case = os.path.join(os.curdir, _text(name, value))
        elif name == "output":
            if not _is_path(value) or not os.fspath(value):
                raise InputError("output is no path. Name a folder, or leave it out.")
            self.output = Path(_text(name, value))
        elif name == "parameters":
            self._add_parameters(value)
        elif name == "set":
            self.options += [(name, _text(name, item))
                             for item in (value if isinstance(value, (list, tuple)) else [value])]
        elif name in ("resume", "axisymmetric"):
            if not isinstance(value, (bool, np.bool_)):
                raise InputError(f"{name} must be True or False.")
            self.options += [(name, None)] if value else []
        elif name == "airfoil":
            self._add_elements(value)
        elif name == "body" and not _is_path(value):
            self.options.append((name, _file(name, "Body", _rows(name, value))))
        elif name == "pressures" and not _is_path(value):
            if isinstance(value, Mapping) and {"x", "cp"} <= value.keys():
                value = np.array([value["x"], value["cp"]], dtype=object).T
            self.options.append((name, _file(name, "x cp", _rows(name, value))))
        else:
            self.options.append((name.replace("_", "-"), _text(name, value)))

    def _add_parameters(self, parameters: object) -> None:
        if not isinstance(parameters, Mapping):
            raise InputError('parameters must be a mapping such as {"Flow/Gamma": 1.3}.')
        for path, value in parameters.items():
            if path == "Output/Folder":
                self.add("output", value)
            else:
                text = "" if value is None else _text(str(path), value)
                self.options.append(("set", f"{_text('A parameter', path)}={text}"))

    def _add_elements(self, airfoil: Any) -> None:
        for number, element in enumerate(_elements(airfoil), start=1):
            if _is_path(element):
                self.options.append(("airfoil", _text("airfoil", element)))
            else:
                rows = self.coordinates[number] = _rows("airfoil", element)
                self.options.append(("airfoil", _file("airfoil", "Section", rows)))

    @property
    def files(self) -> list[InputFile]:
        return [value for _, value in self.options if isinstance(value, InputFile)]

    def arguments(self, folder: Path) -> list[bytes]:
        """For a run in a folder that has the files."""
        words = [] if self.case is None else [self.case]
        for name, value in [*self.options, ("output", str(folder))]:
            text = str(folder / value.name) if isinstance(value, InputFile) else value
            # The program's parser takes an empty value only as a word of its own.
            words += [f"--{name}={text}"] if text else [f"--{name}"] + ([""] if text == "" else [])
        try:
            return [os.fsencode(word) for word in words]
        except UnicodeError as error:
            raise InputError(f"An option cannot be encoded: {error}. Change it.") from None
