"""The hooks of PEP 517, by which pip builds Fulmar with CMake.

A fresh virtual environment has no setuptools, wheel or scikit-build, and a cluster's nodes often
cannot fetch them. So this uses the standard library alone.

    FULMAR_BUILD_DIR   where to build, instead of a temporary folder
    CMAKE_ARGS         more options for CMake, such as -DFULMAR_NATIVE=OFF
"""

import base64
import hashlib
import os
import re
import shlex
import subprocess
import sys
import sysconfig
import tarfile
import tempfile
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
SOURCES = ("CITATION.cff", "CMakeLists.txt", "CONTRIBUTING.md", "README.md", "applications",
           "contrib", "docs", "include", "prm", "pyproject.toml", "python", "source", "tests")

BUILD = """
set -euo pipefail
source contrib/setup.sh
missing=$(missing_packages "${program_packages[@]}" | xargs)
if ! log=$(cmake -S . -B "$build_dir" "${@:2}" 2>&1); then
  have apt-get && [[ $missing ]] && log+=$'\\n'"On Debian, first run: apt-get install $missing"
  fail "$log"
fi
build fulmar_python
cmake --install "$build_dir" --component wheel --prefix "$1" --strip
"""


def _name() -> str:
    found = re.search(r"project\(Fulmar VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text())
    assert found
    return f"fulmar-{found[1]}"


def _metadata() -> str:
    return (f"Metadata-Version: 2.1\nName: fulmar\nVersion: {_name().split('-')[1]}\n"
            "Summary: Lift, drag and moment in steady inviscid flow, to a tolerance\n"
            "Requires-Python: >=3.10\nRequires-Dist: numpy>=1.21\n")


def _tag() -> str:
    python = f"cp{sys.version_info.major}{sys.version_info.minor}"
    return f"{python}-{python}{sys.abiflags}-{re.sub('[-.]', '_', sysconfig.get_platform())}"


def _build(scratch: Path) -> Path:
    """Gives a folder that has the package."""
    environment = {**os.environ,
                   "FULMAR_BUILD_DIR": os.environ.get("FULMAR_BUILD_DIR") or str(scratch / "build")}
    options = ["-DFULMAR_PYTHON=ON", f"-DPython3_EXECUTABLE={sys.executable}",
               *shlex.split(os.environ.get("CMAKE_ARGS", ""))]
    command = ["bash", "-c", BUILD, "bash", str(scratch / "wheel"), *options]
    if subprocess.run(command, cwd=ROOT, env=environment, check=False).returncode != 0:
        raise SystemExit("Fulmar could not be built. The cause is above.")
    return scratch / "wheel"


def prepare_metadata_for_build_wheel(metadata_directory: str,
                                     config_settings: object = None) -> str:
    """It lets pip resolve the dependencies before the long build."""
    folder = Path(metadata_directory) / f"{_name()}.dist-info"
    folder.mkdir(exist_ok=True)
    (folder / "METADATA").write_text(_metadata())
    return folder.name


def build_wheel(wheel_directory: str, config_settings: object = None,
                metadata_directory: str | None = None) -> str:
    with tempfile.TemporaryDirectory(prefix="fulmar-") as scratch:
        tree = _build(Path(scratch))
        files = {str(path.relative_to(tree)): path.read_bytes()
                 for path in sorted(tree.rglob("*")) if path.is_file()}
    info = f"{_name()}.dist-info"
    files[f"{info}/METADATA"] = _metadata().encode()
    files[f"{info}/WHEEL"] = (
        f"Wheel-Version: 1.0\nGenerator: fulmar\nRoot-Is-Purelib: false\nTag: {_tag()}\n").encode()
    record = ""
    for path, contents in files.items():
        digest = base64.urlsafe_b64encode(hashlib.sha256(contents).digest()).decode().rstrip("=")
        record += f"{path},sha256={digest},{len(contents)}\n"
    files[f"{info}/RECORD"] = f"{record}{info}/RECORD,,\n".encode()

    name = f"{_name()}-{_tag()}.whl"
    with zipfile.ZipFile(Path(wheel_directory) / name, "w", zipfile.ZIP_DEFLATED) as wheel:
        for path, contents in files.items():
            wheel.writestr(path, contents)
    return name


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    name = f"{_name()}.tar.gz"
    with (tarfile.open(Path(sdist_directory) / name, "w:gz", format=tarfile.PAX_FORMAT) as archive,
          tempfile.NamedTemporaryFile("w", buffering=1) as metadata):
        metadata.write(_metadata())
        archive.add(metadata.name, f"{_name()}/PKG-INFO")
        for source in SOURCES:
            archive.add(ROOT / source, f"{_name()}/{source}",
                        filter=lambda entry: None if "__pycache__" in entry.name else entry)
    return name
