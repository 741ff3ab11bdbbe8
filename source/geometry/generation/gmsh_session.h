#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace fulmar::internal
{
/// Saves the settings of the process that Gmsh overwrites, and puts them back.
class ProcessSettingsGuard
{
public:
  ProcessSettingsGuard();
  ProcessSettingsGuard(const ProcessSettingsGuard &) = delete;
  ProcessSettingsGuard &operator=(const ProcessSettingsGuard &) = delete;
  ~ProcessSettingsGuard();

private:
  std::string locale;
  std::vector<std::pair<const char *, std::optional<std::string>>> environment;
  int n_openmp_threads = 0;

  /// Gmsh seeds and draws from rand(), which uses this state in place of the caller's meanwhile.
  std::array<std::int32_t, 32> random_state{};
  char *previous_random_state;
};

/// An empty model in a silent, single-threaded Gmsh, which it initialises if nobody has.
class GmshSession
{
public:
  GmshSession();
  GmshSession(const GmshSession &) = delete;
  GmshSession &operator=(const GmshSession &) = delete;
  ~GmshSession();

  void set_option(const std::string &name, double value);

private:
  ProcessSettingsGuard process_settings;
  bool owns_gmsh;
};

/**
 * Calls `work` in a session, and leaves Gmsh as it was. If the application has initialised Gmsh,
 * the session is in a child process, since Gmsh's interface cannot put back all that meshing
 * changes: the size callback of 4.8, the last error, and which of two models of a name is current.
 */
std::vector<double> with_own_gmsh(const std::function<std::vector<double>(GmshSession &)> &work);

/**
 * The same, always in a child process, which prints nothing and is ended after some seconds. This
 * is for users' files, on which OpenCASCADE may crash or hang.
 */
std::vector<double>
with_isolated_gmsh(const std::function<std::vector<double>(GmshSession &)> &work,
                   unsigned int most_seconds);
} // namespace fulmar::internal
