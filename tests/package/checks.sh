# shellcheck shell=bash
# Checks of an installed Fulmar, for scripts that have read contrib/setup.sh. Each works in a
# `place`: a folder that has the installation in prefix/, and gets the builds of its users.

# shellcheck disable=SC2154
package_tests=$source_dir/tests/package

# expect_refusal TEXT COMMAND...
expect_refusal() {
  local output
  ! output=$("${@:2}" 2>&1) || fail "This should have been refused: ${*:2}"
  # CMake breaks the lines of its messages.
  [[ $(tr -s ' \n' ' ' <<< "$output") == *"$1"* ]] || fail "'$1' is not in: $output"
}

# install_and_move BUILD_DIR PLACE
install_and_move() {
  rm -rf "$2"
  cmake --install "$1" --prefix "$2/first prefix" > /dev/null
  mv "$2/first prefix" "$2/prefix"
}

# build_user PLACE SOURCE_DIR [NAME=VALUE...] builds a project in PLACE/<its folder's name>.
build_user() {
  # shellcheck disable=SC2034
  local place=$1 source_dir=$2 build_dir=$1/${2##*/}
  configure "CMAKE_PREFIX_PATH=$place/prefix" "${@:3}"
  build all
}

# check_examples PLACE PROJECT... builds and runs the projects, each given by its CMakeLists.txt.
check_examples() {
  local place=$1 projects=("${@:2}") project name pids=() pid
  # Each has one file, so only several at once use several cores.
  for project in "${projects[@]}"; do
    if ((${#pids[@]} >= $(n_jobs))); then
      wait "${pids[0]}"
      pids=("${pids[@]:1}")
    fi
    build_user "$place" "${project%/*}" CMAKE_BUILD_TYPE=Release \
               'CMAKE_CXX_FLAGS=-Wall -Wextra -Werror' &
    pids+=($!)
  done
  for pid in "${pids[@]}"; do
    wait "$pid"
  done

  for project in "${projects[@]}"; do
    name=$(basename "${project%/*}")
    echo "-- $name"
    if [[ $name == plugin_template ]]; then
      "$place/prefix/bin/fulmar" "$place/$name/hinge_moment.prm" --output "$place/$name/output"
      # The true moment about 0.25, and that of the true lift on an arm of 0.15.
      python3 "$package_tests/holds.py" "$place/$name/output" hinge_moment \
              "$(python3 -c 'import math
print(-0.00190873 + 0.15 * 0.17896176 * math.cos(math.radians(1.25)))')"
    else
      (cd "$place/$name" && "./$name") || fail "The example $name failed."
    fi
  done
}

# The installed copies are what a user has.
check_installed_examples() {
  local projects=("$1"/prefix/share/fulmar/applications/*/CMakeLists.txt)
  local sources=("$source_dir"/applications/*/CMakeLists.txt)
  [[ -f ${projects[0]} && ${#projects[@]} == "${#sources[@]}" ]] ||
    fail "Not every example is installed."
  check_examples "$1" "${projects[@]}"
}

# check_released_examples PLACE COMMIT builds a release's examples, unchanged, against the prefix.
check_released_examples() {
  local place=$1/released git=(git -c safe.directory="$source_dir" -C "$source_dir")
  if ! "${git[@]}" cat-file -e "$2^{commit}" 2> /dev/null; then
    echo "Skipped: this clone lacks the released commit $2. Fetch the whole history." >&2
    return
  fi
  mkdir "$place"
  ln -s ../prefix "$place/prefix"
  "${git[@]}" archive "$2" applications | tar -x -C "$place"
  check_examples "$place" "$place"/applications/*/CMakeLists.txt
}

# check_python_package PLACE COMMAND... solves a case with the interpreter that the command starts.
check_python_package() {
  (cd "$1" && "${@:2}" -W error -c 'import fulmar
result = fulmar.solve(airfoil="naca0012", mach=0.5, alpha=1.25, tolerance=1e-3)
assert abs(result.lift.value - 0.17896176) <= result.lift.error <= 1e-3, result
print(fulmar.__file__, result)') || fail "The Python package failed."
}

# check_pip PLACE SOURCE [BUILD_DIR] installs a folder or a git URL into a new virtual environment.
check_pip() {
  install_packages python3-venv
  rm -rf "$1/venv"
  /usr/bin/python3 -m venv --system-site-packages "$1/venv"
  FULMAR_BUILD_DIR=${3:-} "$1/venv/bin/pip" install --quiet --no-index --no-build-isolation "$2"
  # A kept build folder must not depend on this environment.
  [[ -z ${3:-} ]] || cmake -UPython3_EXECUTABLE '-U_Python3_*' "$3" > /dev/null
  [[ $(ldd "$1"/venv/lib/python3*/site-packages/fulmar/_core*.so) == *"$1"/venv/*libfulmar.so* ]] ||
    fail "The wheel does not use its own library."
  check_python_package "$1" "$1/venv/bin/python"
}

check_loader() {
  local load=("$1/prefix/bin/fulmar" --check --plugins)
  build_user "$1" "$package_tests/bad_plugins" CMAKE_BUILD_TYPE=Release
  expect_refusal 'cannot be loaded' "${load[@]}" "$1/bad_plugins/CMakeCache.txt"
  expect_refusal 'has no plugins' "${load[@]}" "$1/bad_plugins/libno_plugin.so"
  expect_refusal -DCMAKE_BUILD_TYPE=Release "${load[@]}" "$1/bad_plugins/libdebug_plugin.so"
}

check_exports() {
  local symbols
  symbols=$(find "$1/prefix" -name libfulmar.so -exec nm --dynamic --defined-only {} +)
  [[ $symbols == *simulate* ]] || fail "The library exports nothing."
  ! grep -E ' _Z[A-Z]*(5Eigen|6dealii|St)' <<< "$symbols" ||
    fail "The library exports other libraries' templates."
}

# A mock deal.II with AVX must pass its flags on to an installed and to a fetched Fulmar's users.
check_vector_flags() {
  [[ $(uname -m) == x86_64 ]] || return 0
  local fulmar_sources=$source_dir real
  real=$(build_dir=$1/headers cached deal.II_DIR)
  local source_dir=$package_tests/vector_flags build_dir=$1/vector_flags
  local expect=(python3 "$package_tests/has_flags.py" "$build_dir")

  configure "CMAKE_PREFIX_PATH=$1/prefix" "REAL_DEAL_II=$real" 'MOCK_FLAGS=-O3 -mavx2 -mfma'
  "${expect[@]}" --user='-mavx2 -mfma'
  configure MOCK_FLAGS=-O3
  "${expect[@]}" --user=-mavx
  configure "FULMAR_SOURCES=$fulmar_sources" MOCK_FLAGS=-march=haswell FULMAR_NATIVE=OFF
  "${expect[@]}" --user=-march=haswell --fulmar=-march=haswell
  configure FULMAR_NATIVE=ON
  "${expect[@]}" --user=-march=haswell --fulmar='-march=haswell -march=native'
}

# For a prefix that has only the Release flavour.
check_release_prefix() {
  local tutorial=(build_user "$1" "$package_tests/deal_ii_macros")
  check_exports "$1"
  check_installed_examples "$1"
  check_loader "$1"
  check_python_package "$1" env "PYTHONPATH=$1/prefix/lib/python3/dist-packages" /usr/bin/python3
  expect_refusal 'has only its Release flavour' "${tutorial[@]}"
  expect_refusal MUST_FOLLOW_CMAKE_BUILD_TYPE \
                 "${tutorial[@]}" CMAKE_BUILD_TYPE=Release FORCED_FLAVOUR=DEBUG
  rm -r "$1/deal_ii_macros"
  build_user "$1" "$package_tests/headers"
  check_vector_flags "$1"
}

# For a prefix that has the Debug flavour.
check_debug_prefix() {
  local libraries
  # deal.II's macros use the linker that it was built with, which Debian 13 leaves out.
  if grep -qs fuse-ld=mold /usr/share/cmake/deal.II/deal.IIConfig.cmake; then
    install_packages mold
  fi
  build_user "$1" "$package_tests/deal_ii_macros"
  libraries=$(ldd "$1/deal_ii_macros/whole_run" | awk '/^\tlib(deal|fulmar)/ {print $1}')
  [[ $(grep -c '\.g\.so' <<< "$libraries") == 2 && $(wc -l <<< "$libraries") == 2 ]] ||
    fail "A Debug program should have the two Debug libraries, but has: $libraries"
}
