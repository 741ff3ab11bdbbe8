"""Fails unless all C++ files of a build of vector_flags/ get the mock deal.II's instructions."""

import argparse
import json
import shlex
import subprocess
from pathlib import Path

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("folder", type=Path)
parser.add_argument("--user", required=True, help="the user's flags -m..., in order")
parser.add_argument("--fulmar", help="those of Fulmar's own files, if they are in the build")
arguments = parser.parse_args()

entries = json.loads((arguments.folder / "compile_commands.json").read_text(encoding="utf-8"))
commands = {entry["file"]: shlex.split(entry["command"]) for entry in entries}
probe = next(file for file in commands if file.endswith("/probe.cc"))
if (len(commands) > 1) != (arguments.fulmar is not None):
    raise SystemExit(f"The build has {len(commands)} files.")
for file, command in commands.items():
    flags = " ".join(word for word in command if word.startswith("-m"))
    expected = arguments.user if file == probe else arguments.fulmar
    if flags != expected:
        raise SystemExit(f"{file} gets '{flags}', and not '{expected}'.")
if "-DNDEBUG" in commands[probe]:
    raise SystemExit("The user's own assertions are switched off.")

check = commands[probe][:commands[probe].index("-o")] + ["-fsyntax-only", probe]
subprocess.run(check, check=True)
without = subprocess.run([word for word in check if not word.startswith("-m")],
                         capture_output=True, text=True, check=False)
if "Mismatch in vectorization" not in without.stderr:
    raise SystemExit("The mock needs no flags, so it shows nothing.")
