#!/usr/bin/env bash
# Tests report.html in a browser. The arguments are those of Python's unittest.
# Where something is missing CTest shows it as skipped, unless FULMAR_REQUIRE_BROWSER is set.

set -euo pipefail
here=$(dirname "$(realpath "$0")")

skip() {
  local verdict=Skipped
  [[ -z ${FULMAR_REQUIRE_BROWSER:-} ]] || verdict=Failed
  echo "$verdict: the report cannot be tested without $1."
  exit 1
}

[[ -n ${FULMAR_HAS_D3:-} ]] || skip "D3"
for program in python3 chromium-headless-shell; do
  command -v $program > /dev/null || skip $program
done
cd "$here"
PYTHONPATH=$here/../../contrib/studies exec python3 -B -m unittest "$@"
