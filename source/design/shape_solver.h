#pragma once

#include <fulmar/design/optimize.h>

#include "design_case.h"
#include "driver/run/adaptive_run.h"
#include "io/output_folder.h"
#include "shape_gradients.h"

namespace fulmar::internal
{
/// Within a design's folder. It has the runs of the latest shape, and the checkpoints of the
/// present one.
constexpr const char *work_folder_name = "design_work";

/// The first line of a design's coordinate files.
constexpr const char *shape_title = "Optimized section";

/// How the angle of one flight condition must follow the shape, to keep the lift.
struct Trim
{
  double alpha = 0;

  /// By the variables.
  Eigen::VectorXd slope;

  /// The objective's derivative by the lift.
  double by_lift = 0;
};

/// One shape at all flight conditions.
struct SolvedShape
{
  Evaluation evaluation;
  std::vector<Trim> trims;
  std::vector<Result> results;
};

/**
 * Solves the shapes of a design, each from the meshes of the present one. Where a lift L* is asked
 * for, a run need only come near it: each output is taken there along its derivative, as \f$J +
 * (L^* - L)\, J_\alpha / L_\alpha\f$, and so is its gradient. The search then has no such
 * constraint.
 */
class ShapeSolver
{
public:
  /// All that it is given must outlive it. The session should have a silent log.
  ShapeSolver(const DesignCase &design, Session &session);

  /// `trims` are those of the search's point, if it has any. Throws ComputationError or
  /// LimitReached.
  SolvedShape solve(const Request &request, const SearchState &search,
                    const std::vector<Trim> &trims);

  /// Makes the latest shape the one that later ones start from.
  void keep_latest() const;

  /// That of the latest run of a condition.
  std::filesystem::path latest_folder(std::size_t condition) const;

private:
  struct Flow
  {
    Result result;
    ShapeGradients gradients;
  };

  Settings run_settings(std::size_t condition, const Request &request, const SearchState &search,
                        const Trim *trim) const;

  /// Throws ComputationError unless the run has a level with bars, which it has inspected.
  Result run(const Settings &settings, const std::filesystem::path &neighbour,
             const Inspection &inspection);

  /// With ever smaller tolerances and better angles, until the objective is exact enough or above
  /// `hopeless`.
  Flow run_in_stages(Settings settings, std::size_t condition, const Request &request,
                     double hopeless);

  const DesignCase &design;
  Session &session;
  std::filesystem::path work;
};
} // namespace fulmar::internal
