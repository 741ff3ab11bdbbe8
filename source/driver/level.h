#pragma once

#include <fulmar/adaptation/cell_error.h>
#include <fulmar/adaptation/space_adaptor.h>
#include <fulmar/driver/flow_case.h>
#include <fulmar/estimation/error_bar.h>
#include <fulmar/io/output_folder.h>

#include "console.h"

namespace fulmar::internal
{
/// What all levels of a run share.
struct Run
{
  const Settings &settings;
  const FlowCase &flow_case;
  Console &console;
};

/// A mesh with guesses on it: the state, and then perhaps the adjoint of each target.
struct LevelStart
{
  std::shared_ptr<const SpaceAdaptor<2>> adaptor;
  Fields<2> guesses;

  /// The bar that the mesh should give. Solves stop well below it; zero asks for round-off.
  double expected_error = 0;

  /// Replaces the case's own, where a solve on this space has changed it.
  std::shared_ptr<const ShockCapturing<2>> shock_capturing{};
};

/// The flow, the adjoints and the error estimates on one mesh.
class Level
{
public:
  Level(const Run &run, const LevelStart &start);

  /// Throws ComputationError unless it converges.
  void solve_flow(double initial_cfl);

  /// Solves an output's adjoint and estimates its error, unless that is done.
  void estimate(const std::string &output);

  /// Outputs that were not estimated have no bar.
  LevelResult result() const;

  /// The targets' errors on this rank's cells.
  std::vector<CellError> cell_errors() const;

  /// A start that gives this level again.
  LevelStart solution() const;

  /// The same with the reconstructed state and adjoints, on the enriched space.
  LevelStart reconstruction() const;

  void write_surface(const OutputFolder &folder) const;
  void write_fields(const OutputFolder &folder) const;

  const HpSpace<2> &space() const { return *hp_space; }
  const Vector &state() const { return w; }

private:
  struct Output
  {
    Estimate<2> estimate;
    ErrorBar bar;
  };

  double volume() const;
  double value_of(const Functional<2> &functional) const;

  /// An integral whose error bounds that of an output.
  std::shared_ptr<const Functional<2>> estimated_functional(const std::string &output) const;

  Regularity regularity(const SpaceCell<2> &cell) const;

  Run run;
  std::shared_ptr<const SpaceAdaptor<2>> adaptor;
  std::shared_ptr<const HpSpace<2>> hp_space;
  double expected_error;
  EulerProblem<2> problem;
  LinearizedSystem<2> system;
  Vector w;
  std::map<std::string, Vector> adjoints;
  unsigned int n_steps = 0;
  std::optional<Estimator<2>> estimator;
  std::map<std::string, Output> outputs;
};
} // namespace fulmar::internal
