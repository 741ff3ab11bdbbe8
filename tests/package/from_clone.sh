# shellcheck shell=bash
# contrib/package --check: installs a clone of the last commit in every way, and uses it. It builds
# the library five times, and installs and removes the Debian package, so it is no part of CI.

set -euo pipefail
# shellcheck source=contrib/setup.sh
source "$(dirname "$(realpath "$0")")/../../contrib/setup.sh"
# shellcheck source=tests/package/checks.sh
source "$source_dir/tests/package/checks.sh"

work=$(realpath -m "${FULMAR_BUILD_DIR:-$source_dir/build-package-check}")
place=$work/install
url=file://$source_dir
commit=$(git -C "$source_dir" rev-parse HEAD)
as_root=()
(($(id -u) == 0)) || as_root=(sudo)

# run_main_job PREFIX
run_main_job() {
  rm -rf "$place/output"
  (cd "$place" && "$1/bin/fulmar" "$1/share/fulmar/prm/naca0012_subsonic.prm")
  python3 "$package_tests/holds.py" "$place/output" lift 0.17896176
}

# Features that the loader is told to ignore make it take the library of the next lower level.
check_processor_levels() {
  local ignored level
  for ignored in '' -AVX512F -AVX512F,-AVX2; do
    export GLIBC_TUNABLES=glibc.cpu.hwcaps=$ignored
    level=$(ld.so --help | sed -n 's/^ *\(x86-64-v[34]\) (supported, searched)/\1/p' | sed -n 1p)
    [[ $(ldd "$1/bin/fulmar") == *"-gnu/${level:+glibc-hwcaps/$level/}libfulmar.so"* ]] ||
      fail "The loader does not take the library for ${level:-any processor}."
    run_main_job "$1"
  done
  unset GLIBC_TUNABLES
}

# They are moved and not deleted, so that the next check builds only what has changed.
hide_trees() {
  mkdir -p "$work/hidden"
  mv "$work"/{clone,build} "$work/hidden"
}

clean_up() {
  [[ ! -d $work/hidden/clone ]] || mv "$work"/hidden/* "$work"
  [[ -n $(missing_packages fulmar) ]] || "${as_root[@]}" dpkg --purge fulmar
}

[[ -n $(missing_packages fulmar) ]] || fail "The package fulmar is installed. Remove it first."
trap clean_up EXIT
install_packages git python3

echo "== From a clone"
[[ -d $work/clone ]] || git clone --quiet --no-checkout "$url" "$work/clone"
git -C "$work/clone" fetch --quiet "$url" HEAD
git -C "$work/clone" checkout --quiet --detach "$commit"
package=$(FULMAR_BUILD_DIR=$work/build "$work/clone/contrib/package")
install_and_move "$work/build" "$place"
cp "$package" "$place/fulmar.deb"
hide_trees
run_main_job "$place/prefix"

echo "== From the Debian package"
"${as_root[@]}" apt-get install -y --no-install-recommends "$place/fulmar.deb"
run_main_job /usr
check_processor_levels /usr
check_python_package "$place" /usr/bin/python3
build_user "$place/of_package" "$source_dir/applications/whole_run" CMAKE_BUILD_TYPE=Release
(cd "$place/of_package" && whole_run/whole_run)
clean_up

echo "== With pip, from a git URL"
check_pip "$place" "git+$url@$commit"

echo "== A native build is not packed"
(build_dir=$place/native && configure FULMAR_NATIVE=ON)
expect_refusal 'older processors' cpack --config "$place/native/CPackConfig.cmake"

echo "== With FetchContent, in Debug"
# Debian's folder of libraries depends on the prefix, and both flavours need the package's.
build_user "$work" "$package_tests/fetch_content" "FULMAR_URL=$url" "FULMAR_COMMIT=$commit" \
           CMAKE_BUILD_TYPE=Debug CMAKE_CXX_FLAGS_DEBUG=-Og FULMAR_INSTALL=ON \
           CMAKE_INSTALL_PREFIX=/usr
[[ $(ctest --test-dir "$work/fetch_content" -N) == *"Total Tests: 0"* ]] ||
  fail "Fulmar has added tests to its parent."
(cd "$work/fetch_content" && ./whole_run)

echo "== Both flavours in one prefix"
cmake --install "$work/fetch_content" --prefix "$place/prefix" > /dev/null
check_debug_prefix "$place"
run_main_job "$place/prefix"
echo "== All passed"
