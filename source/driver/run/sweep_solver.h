#pragma once

#include <filesystem>

#include "driver/runtime/console.h"
#include "driver/runtime/session.h"

namespace fulmar::internal
{
/// The results of some points of a sweep, by their numbers.
using PointResults = std::map<std::size_t, Result>;

/// Solves points of a sweep one after the other, each from its nearest converged neighbour.
class SweepSolver
{
public:
  /// The points are a grid with rows of `n_columns`, and must outlive this.
  SweepSolver(const std::vector<Settings> &points, std::size_t n_columns, Session &session);

  /// A point that fails gets such a result. Bad input throws InputError, unless `is_input_checked`.
  void solve(std::size_t k, bool is_input_checked);

  const PointResults &results() const { return solved; }

private:
  Result outcome(std::size_t k, bool is_input_checked);
  Result failure(const Settings &point, const std::exception &error) const;
  std::optional<Result> finished_result(const Settings &point);
  std::filesystem::path neighbour_folder(std::size_t k) const;

  const std::vector<Settings> &points;
  std::ptrdiff_t n_columns;
  Session &session;
  Console console;
  PointResults solved;
};

/// The name of a point's folder.
inline std::string point_name(const Settings &point)
{
  return std::filesystem::path(point.output.folder).filename();
}
} // namespace fulmar::internal
