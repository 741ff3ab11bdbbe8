#pragma once

#include <fulmar/driver/simulation.h>

#include <array>
#include <functional>

namespace fulmar
{
/// One shape that a design has solved, or tried to. What was not computed is NaN.
struct DesignStep
{
  /// The flow at one flight condition.
  struct Flight
  {
    /// In degrees.
    double alpha = 0;
    double lift = 0;
    double drag = 0;
    double moment = 0;
  };

  /// The first shape has 0. A shape that is solved again keeps its number.
  unsigned int number = 0;

  /// "start", "accepted", "rejected", "failed", or "refined" for the present shape with a smaller
  /// bar.
  std::string outcome;

  /// The weighted mean over the flight conditions, at exactly the lift that was asked for.
  double objective = std::numeric_limits<double>::quiet_NaN();
  double error = std::numeric_limits<double>::quiet_NaN();

  /// The bar that was asked of this step.
  double tolerance = 0;

  /// In chords and square chords.
  double thickness = 0;
  double area = 0;

  bool is_feasible = false;

  /// Those with a weight. It is empty after a failure.
  std::vector<Flight> flights;

  /// Of the largest of their meshes.
  std::uint64_t n_unknowns = 0;

  /// Since the design began.
  double seconds = 0;
};

/// What a design found, and how it ended.
struct DesignResult
{
  /// Status::converged needs the search's end, all constraints, and the tolerance on the last
  /// shape.
  Status status = Status::failed;

  std::string message;

  /// The best shape that meets the constraints, as in optimized.dat. It is empty if there is none.
  std::vector<std::array<double, 2>> coordinates;

  /// The last shape at each flight condition, solved anew. It is empty if the design was stopped.
  std::vector<Result> points;

  /// Each point's folder within the design's. That of a single one is empty.
  std::vector<std::string> folders;

  std::vector<DesignStep> steps;
  double seconds = 0;
};

/// What a design tells its caller, on every rank. Both are optional.
struct DesignSignals
{
  std::function<void(const DesignStep &)> step_finished;

  /// As in Signals.
  std::function<bool()> should_stop;
};

/**
 * Changes a section as Settings::design asks, by a trust-region method whose solves are only as
 * exact as each step needs. The output folder has the best feasible shape at all times.
 *
 * All ranks of the communicator call it, as they do simulate(). Bad input, which includes bounds on
 * the shape that cannot be met, throws InputError before anything is written.
 */
DesignResult optimize(const Settings &settings, MPI_Comm communicator, std::ostream &log,
                      const DesignSignals &signals = {});

/// Reads and validates all input, as optimize() would, and stops.
void check_design(const Settings &settings, MPI_Comm communicator, std::ostream &log);
} // namespace fulmar
