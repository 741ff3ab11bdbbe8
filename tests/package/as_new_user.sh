# shellcheck shell=bash
# What contrib/test_on runs in its root: the README's commands, and the uses of an installation.

set -euo pipefail
# shellcheck source=contrib/setup.sh
source "$(dirname "$(realpath "$0")")/../../contrib/setup.sh"
# shellcheck source=tests/package/checks.sh
source "$source_dir/tests/package/checks.sh"
cd "$source_dir"
# CMake takes these when it makes a build folder. As errors, warnings outlast a kept build.
export CXXFLAGS=-Werror LDFLAGS=-Wl,--fatal-warnings

# expect_no_warning COMMAND... fails if the command fails or writes to the standard error.
expect_no_warning() {
  local warnings
  warnings=$("$@" 2>&1 > /dev/null) || fail "This failed: $* $warnings"
  [[ -z $warnings ]] || fail "'$*' warns: $warnings"
}

# Nothing is installed before it, so that it must install all that it needs.
echo "-- The README's first command"
rm -rf output
contrib/run prm/naca0012_subsonic.prm
install_packages python3
python3 "$package_tests/holds.py" output lift 0.17896176
build/fulmar --version

echo "-- No warnings"
expect_no_warning cmake build
expect_no_warning build/fulmar prm/naca0012_subsonic.prm
expect_no_warning mpirun --allow-run-as-root --oversubscribe -n 2 \
                  build/fulmar prm/naca0012_subsonic.prm
python3 "$package_tests/holds.py" output lift 0.17896176

echo "-- Python, with threads, forks and ranks"
install_packages python3-mpi4py
(cd tests/python && PYTHONPATH=$source_dir/build/python /usr/bin/python3 -B -m unittest test_processes)

echo "-- The installation"
install_and_move build "$source_dir/build-install"
check_release_prefix "$source_dir/build-install"

if (($# > 0)); then
  echo "-- The README's second command"
  contrib/test
fi
echo "-- All passed on $(sed -n 's/^PRETTY_NAME="\(.*\)"/\1/p' /etc/os-release)"
