#pragma once

#include <array>
#include <cstdint>
#include <mutex>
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

/**
 * An empty model in a silent, single-threaded Gmsh. A caller who has initialised Gmsh gets their
 * model and options back afterwards.
 */
class GmshSession
{
public:
  GmshSession();
  GmshSession(const GmshSession &) = delete;
  GmshSession &operator=(const GmshSession &) = delete;
  ~GmshSession();

  void set_option(const std::string &name, double value);

private:
  std::lock_guard<std::mutex> lock;
  ProcessSettingsGuard process_settings;
  bool owns_gmsh;
  std::string previous_model;
  std::vector<std::pair<std::string, double>> previous_options;
};
} // namespace fulmar::internal
