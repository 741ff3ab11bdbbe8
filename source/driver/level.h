#pragma once

#include <fulmar/adaptation/cell_error.h>
#include <fulmar/adaptation/triangulation_adaptor.h>
#include <fulmar/driver/flow_case.h>
#include <fulmar/estimation/error_bar.h>
#include <fulmar/io/output_folder.h>
#include <fulmar/io/result.h>
#include <fulmar/solvers/nonlinear_solver.h>

namespace fulmar::internal
{
/// The flow, the adjoints and the error estimates on one mesh.
class Level
{
public:
  /// The vectors of `start` are guesses: the state, and then perhaps the adjoint of each target.
  Level(const Settings &settings, const FlowCase &flow_case,
        TriangulationAdaptor<2>::Adapted start);

  /// Throws ComputationError unless it converges.
  void solve_flow(const NonlinearControl &control);

  /// Solves an output's adjoint and estimates its error, unless that is done.
  void estimate(const std::string &output);

  /// Outputs that were not estimated have no bar. The time is left to the caller.
  LevelResult result() const;

  /// The sum of the targets' indicators over all cells.
  double indicator_sum() const;

  /// The targets' errors on this rank's cells.
  std::vector<CellError> cell_errors(const TriangulationAdaptor<2> &adaptor) const;

  /// The start of the next level, from the reconstructed state and adjoints.
  TriangulationAdaptor<2>::Adapted adapt(TriangulationAdaptor<2> &adaptor,
                                         const Wishes<2> &wishes) const;

  void write_surface(const OutputFolder &folder) const;
  void write_fields(const OutputFolder &folder) const;

  const HpSpace<2> &space() const { return *hp_space; }
  const Vector &state() const { return w; }

private:
  struct Output
  {
    Vector adjoint;
    Estimate<2> estimate;
    ErrorBar bar;
  };

  const Settings &settings;
  const FlowCase &flow_case;
  std::unique_ptr<HpSpace<2>> hp_space;
  LinearizedSystem<2> system;
  Vector w;
  std::map<std::string, Vector> adjoint_guesses;
  unsigned int n_steps = 0;
  std::optional<Estimator<2>> estimator;
  std::map<std::string, Output> outputs;
};
} // namespace fulmar::internal
