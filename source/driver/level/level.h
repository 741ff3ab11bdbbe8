#pragma once

#include <fulmar/adaptation/space_adaptor.h>
#include <fulmar/internal/cell_error.h>

#include "cell_errors.h"
#include "driver/case/flow_case.h"
#include "driver/runtime/console.h"
#include "driver/runtime/session.h"
#include "enriched_flow.h"
#include "estimation/error_sums.h"
#include "flow_audit.h"
#include "solve_accuracy.h"

namespace fulmar::internal
{
/// Leaves the limit on the steps of a solve to the settings.
constexpr unsigned int any_steps = std::numeric_limits<unsigned int>::max();

/// What all levels of a run share.
template <int dim>
struct Run
{
  const Settings &settings;
  const FlowCase<dim> &flow_case;
  Console &console;
  Session &session;
};

/// A mesh with guesses on it: the state, and then perhaps the adjoint of each target.
template <int dim>
struct LevelStart
{
  std::shared_ptr<const SpaceAdaptor<dim>> adaptor;
  Fields<dim> guesses;

  /// The bar that the mesh should give. Solves stop well below it; zero asks for round-off.
  double expected_error = 0;

  /// Replaces the case's own, where a solve on this space has changed it.
  std::shared_ptr<const ShockCapturing<dim>> shock_capturing{};

  /// Guesses for outputs that are not targets.
  NamedVectors other_adjoints{};

  /// Of the profiles of sonic shocks. At zero they have none.
  double diffusivity = 0;

  /// For what one degree more changes in the state and the adjoints, and for the state's slopes.
  SolveGuesses enriched_guesses{};
  SolveGuesses slope_guesses{};
};

/// The largest parts of the targets' bars that the profiles' diffusivity and the mesh cause.
struct TargetBars
{
  double profiles = 0;
  double mesh = 0;
};

/// The flow, the adjoints and the error estimates on one mesh.
template <int dim>
class Level
{
public:
  Level(const Run<dim> &run, const LevelStart<dim> &start);

  /// Throws ComputationError unless it converges.
  void solve_flow(double initial_cfl, unsigned int most_steps = any_steps);

  /// A rough and undamped one from the present state, which does not change.
  Vector newton_step();

  /// \f$R'(w_h)^T z_h = J'(w_h)\f$, once the flow is solved. Throws ComputationError.
  void solve_adjoint(const std::string &output);

  /// Reconstructs \f$w^+\f$ and \f$z^+\f$, and weights the residuals, once the adjoint is solved.
  void estimate_error(const std::string &output);

  bool has_estimate(const std::string &output) const { return outputs.count(output) != 0; }

  /// Outputs that were not estimated have no bar.
  LevelResult result() const;

  /// Holds the bars of that result against earlier levels. `n_meshes` have led to this one.
  void cross_check(LevelResult &result, const std::vector<LevelResult> &earlier,
                   unsigned int n_meshes);

  /// All ranks call it, once the targets are estimated. `error` is their largest bar.
  FlowAudit audit(double error) const;

  /// The estimated outputs that are zero, and would be so in any flow. All ranks call it.
  std::vector<std::string> blind_outputs() const;

  /// The targets' errors on this rank's cells. All ranks call it.
  std::vector<CellError> cell_errors() const;

  TargetBars target_bars() const;

  /// By output: the part of its bar that stands for the flow round the tips of wings.
  std::map<std::string, double> tip_errors() const;

  /// A start that gives this level again.
  LevelStart<dim> solution() const;

  /// The same with the reconstructed state and adjoints, on the enriched space.
  LevelStart<dim> reconstruction() const;

  /// What one degree more changes in the state and the estimated adjoints, on the enriched space.
  NamedVectors enriched_changes() const;

  std::map<std::string, const Estimate<dim> *> estimates() const;

  /// Frees their memory. A later solve makes them anew.
  void discard_factors();

  const HpSpace<dim> &space() const { return *hp_space; }
  const HpSpace<dim> &enriched_space() const { return *estimator->enriched_space(); }
  const Vector &state() const { return w; }
  const Discretization<dim> &discretization() const { return system.discretization; }

  /// By output. Those that were not estimated are guesses.
  const NamedVectors &adjoint_vectors() const { return adjoints; }

  /// All ranks call it, once an output is estimated.
  bool has_shocks() const;

  /// The same, for a shock that starts at a kink and has no profile.
  bool has_shock_from_kink() const;

  /// The state and the estimated outputs' adjoints, on the enriched space.
  EnrichedFlow<dim> enriched_flow();

private:
  struct Output
  {
    Estimate<dim> estimate;
    ErrorSums sums;
    ErrorBar bar;
    bool has_improved_adjoint = false;
  };

  LinearProgress watched_progress(const std::string &solve) const;

  void describe_space(LevelResult &result) const;
  std::shared_ptr<const Functional<dim>> estimated_functional(const std::string &output) const;

  EstimatedFlow<dim> estimated_flow() const
  {
    return {discretization(), w, *adaptor, *estimator, tip_cells};
  }

  Run<dim> run;
  std::shared_ptr<const SpaceAdaptor<dim>> adaptor;
  std::shared_ptr<const HpSpace<dim>> hp_space;
  double expected_error;
  double diffusivity;
  SolveAccuracy accuracy;
  EulerProblem<dim> problem;
  LinearizedSystem<dim> system;
  Vector w;
  NamedVectors adjoints;
  SolveGuesses enriched_guesses;
  SolveGuesses slope_guesses;
  unsigned int n_steps = 0;
  bool is_linearized_at_solution = false;
  std::optional<Estimator<dim>> estimator;
  std::vector<Regularity> regularities;

  /// As cells_at_wing_tips() gives them.
  std::vector<bool> tip_cells;
  std::map<std::string, Output> outputs;
};
} // namespace fulmar::internal
