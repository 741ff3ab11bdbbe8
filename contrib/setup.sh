# shellcheck shell=bash
# What the scripts of contrib and .ci/run share. It all prints to the standard error, which
# leaves the standard output to the program.
#
#   FULMAR_BUILD_DIR             where to build, instead of build/
#   CMAKE_BUILD_PARALLEL_LEVEL   the number of jobs, instead of what cores and memory allow

source_dir=$(dirname "$(dirname "$(realpath "${BASH_SOURCE[0]}")")")
build_dir=$(realpath -m "${FULMAR_BUILD_DIR:-$source_dir/build}")

program_packages=(build-essential cmake ninja-build libdeal.ii-dev libgmsh-dev libeigen3-dev
                  libboost-program-options-dev nlohmann-json3-dev libnlopt-dev openmpi-bin node-d3
                  pybind11-dev python3-dev python3-numpy zlib1g-dev)

fail() {
  echo "$*" >&2
  exit 1
}

have() {
  command -v "$1" > /dev/null
}

missing_packages() {
  local package
  for package; do
    dpkg-query -W -f '${db:Status-Status}\n' "$package" 2> /dev/null | grep -qx installed ||
      echo "$package"
  done
}

# Installs those of some Debian packages that are missing.
install_packages() {
  local missing apt=(env DEBIAN_FRONTEND=noninteractive apt-get -q -o DPkg::Lock::Timeout=300)
  mapfile -t missing < <(missing_packages "$@")
  ((${#missing[@]} > 0)) || return 0

  have apt-get || fail "This system has no apt-get. Install its equivalents of ${missing[*]}," \
                       "and set DEAL_II_DIR to the deal.II installation."
  if (($(id -u) != 0)); then
    have sudo || fail "There is no sudo. As root, run: apt-get install ${missing[*]}"
    apt=(sudo "${apt[@]}")
  fi
  echo "Installing: ${missing[*]}" >&2
  # One broken third-party source fails the update, but need not stop the installation.
  "${apt[@]}" update >&2 || true
  "${apt[@]}" install -y --no-install-recommends "${missing[@]}" >&2 ||
    fail "Could not install: ${missing[*]}"
}

# The value of a variable in the build folder's CMake cache.
cached() {
  sed -n "s/^$1:[A-Z]*=//p" "$build_dir/CMakeCache.txt" 2> /dev/null || true
}

# The folder of the deal.IIConfig.cmake that CMake uses or would find, if any.
deal_ii_config_dir() {
  local probe known
  known=$(cached deal.II_DIR)
  if [[ -d $known ]]; then
    echo "$known"
  elif have cmake; then
    probe=$(mktemp -d)
    printf '%s\n' 'cmake_minimum_required(VERSION 3.18)' 'project(Probe CXX)' \
                  'find_package(deal.II QUIET)' > "$probe/CMakeLists.txt"
    cmake -S "$probe" -B "$probe/build" &> /dev/null || true
    build_dir=$probe/build cached deal.II_DIR
    rm -r "$probe"
  fi
}

# Whether deal.II comes from elsewhere than Debian's package, such as from a cluster's module.
has_own_deal_ii() {
  [[ -z ${DEAL_II_DIR:-} ]] || return 0
  local folder
  folder=$(deal_ii_config_dir)
  [[ -d $folder ]] && ! dpkg-query -S "$(realpath "$folder")/deal.IIConfig.cmake" &> /dev/null
}

# Installs what the program needs and some more packages, unless the user has a deal.II.
install_dependencies() {
  if [[ -n $(missing_packages "${program_packages[@]}" "$@") ]] && ! has_own_deal_ii; then
    install_packages "${program_packages[@]}" "$@"
  fi
}

available_kilobytes() {
  local kilobytes file limit
  kilobytes=$(awk '/^MemAvailable:/ {print $2}' /proc/meminfo 2> /dev/null || true)
  kilobytes=${kilobytes:-0}
  # A container may allow less than the machine has.
  for file in /sys/fs/cgroup/memory.max /sys/fs/cgroup/memory/memory.limit_in_bytes; do
    limit=$(cat "$file" 2> /dev/null || true)
    if [[ $limit =~ ^[0-9]+$ ]] && ((limit / 1024 < kilobytes)); then
      kilobytes=$((limit / 1024))
    fi
  done
  echo "$kilobytes"
}

n_jobs() {
  local kilobytes_per_job=2000000 cores fitting
  # nproc would obey the OMP_NUM_THREADS=1 that is usual for MPI programs.
  cores=$(env -u OMP_NUM_THREADS nproc)
  fitting=$(($(available_kilobytes) / kilobytes_per_job))
  echo "${CMAKE_BUILD_PARALLEL_LEVEL:-$((fitting < 1 ? 1 : fitting < cores ? fitting : cores))}"
}

# Configures the build folder with settings NAME=VALUE, unless it has them already.
configure() {
  local setting log options=() is_current=true
  [[ -f $build_dir/build.ninja || -f $build_dir/Makefile ]] || is_current=false
  for setting; do
    options+=("-D$setting")
    [[ $(cached "${setting%%=*}") == "${setting#*=}" ]] || is_current=false
  done
  if $is_current; then
    return
  fi

  # A folder cannot change its generator.
  if [[ -z $(cached CMAKE_GENERATOR) ]] && have ninja; then
    options+=(-G Ninja)
  fi
  echo "Configuring $build_dir" >&2
  if ! log=$(cmake -S "$source_dir" -B "$build_dir" "${options[@]}" 2>&1); then
    # The cache now has the settings, so only this makes the next call try again.
    rm -f "$build_dir/build.ninja" "$build_dir/Makefile"
    fail "$log"
  fi
  if [[ $log == *CMake\ *Warning* ]]; then
    echo "$log" >&2
  fi
}

# Builds some targets.
build() {
  local lock=()
  # Several cases may be started at once.
  if flock "$build_dir" true 2> /dev/null; then
    lock=(flock "$build_dir")
  fi
  "${lock[@]}" cmake --build "$build_dir" --parallel "$(n_jobs)" --target "$@" >&2 ||
    fail "The build in $build_dir failed."
}

# Runs a script of contrib on the built program, with the first Python that has Matplotlib.
run_python() {
  local python
  for python in python3 /usr/bin/python3; do
    if "$python" -c 'import matplotlib' 2> /dev/null; then
      PYTHONPATH=$source_dir/contrib/studies \
        exec "$python" "$source_dir/contrib/$1" --program "$build_dir/fulmar" "${@:2}"
    fi
  done
  fail "No Python with Matplotlib was found. Install one."
}
