#pragma once

#include "solvers/linearized_system.h"

namespace fulmar::internal
{
/// How the state and the adjoint of degree p+1 are found.
enum class Reconstruction
{
  /// Cell by cell with the neighbours held (Dolejší and Roskovec).
  local,
  /// By one Newton step and an adjoint solve on the whole enriched space.
  global
};

struct EstimatorControl
{
  /// By which the solves on the enriched space lower their residuals.
  double reduction = 1e-3;

  LinearProgress progress;

  /// Optional: this rank's entries of a nearby flow's \f$w^+ - w_h\f$.
  std::vector<double> step_guess{};

  /// Optional: this rank's cells whose viscosity damps a vortex, and shows no shock.
  std::vector<bool> vortex_cells{};
};

/// One cell's part in the error of a functional.
template <int dim>
struct CellEstimate
{
  /// \f$r_h(z^+ - \Pi z^+)\f$ and \f$r_h^*(w^+ - \Pi w^+)\f$ on the cell.
  double primal = 0;
  double adjoint = 0;

  /// What the more exact wall and quadrature of the enriched space change.
  double geometry = 0;

  /// The part of that which is the quadrature of the source term.
  double source = 0;

  /// What the artificial viscosity changes. It is exactly zero where there is none.
  double viscosity = 0;

  /// The same for the diffusivity of the shocks' profiles. Neighbours' parts mostly cancel.
  double profile = 0;

  /// The nonlinear error of a smeared slip line, which the correction holds.
  double slip_line = 0;

  /// The same for a shock whose profile is thinner than the cell.
  double smearing = 0;

  /// The size of what no correction holds of the error of a smeared shear layer.
  double mixing = 0;

  /// Whether that shear has no jump to speak of, so that a higher degree will resolve it.
  bool is_smooth_shear = false;

  /// The norms of the residuals' components: in the cell, and on its boundary.
  std::array<State<dim>, 2> primal_residuals{};
  std::array<State<dim>, 2> adjoint_residuals{};

  /// \f$\eta^{II}_K\f$
  double bound = 0;

  /// \f$\eta^I_K\f$
  double signed_error() const { return (primal + adjoint) / 2 + viscosity + profile; }

  bool is_in_profile() const { return profile != 0; }

  /// A size of the error that cannot cancel by luck. It leaves out what no mesh can lower.
  double indicator() const
  {
    const double viscous_share = is_in_profile() ? 0.3 : 1;
    return (std::abs(primal) + std::abs(adjoint)) / 2 + std::abs(geometry) +
           viscous_share * std::abs(viscosity) + mixing;
  }
};

template <int dim>
struct Estimate
{
  /// \f$J_h(w_h)\f$
  double value = 0;

  /// The estimate of \f$J(w) - J_h(w_h)\f$.
  double correction = 0;

  /// Whether the correction is taken at a better state, and so has a remainder of third order.
  bool has_sound_step = false;

  double eta_I = 0;
  double eta_II = 0;

  /// The size of the error that the nonlinear solver left: its residual, weighted with z.
  double algebraic_error = 0;

  /// The share of the indicators that the solves on the enriched space leave in doubt.
  double unsolved_share = 0;

  /// Of this rank's cells.
  std::vector<CellEstimate<dim>> cells;

  /// \f$z^+\f$, on the enriched space.
  Vector adjoint;
};

/**
 * Goal-oriented error estimates, from reconstructions of one degree more:
 * \f[ \eta^I = \tfrac12 \big(r_h(z^+ - \Pi z^+) + r_h^*(w^+ - \Pi w^+)\big), \f]
 * and its bound \f$\eta^{II}\f$ by the Cauchy-Schwarz inequality in each cell and component
 * (Dolejší and Roskovec, arXiv:2007.06840, section 6). docs/theory.md derives both.
 */
template <int dim>
class Estimator
{
public:
  /**
   * Reconstructs the state, which must outlive the estimator. `own_system` is optional: that of the
   * state's own space, whose factors then spare some work.
   */
  Estimator(const Discretization<dim> &discretization, const Vector &w, Linearization linearization,
            Reconstruction reconstruction, const EstimatorControl &control = {},
            const LinearizedSystem<dim> *own_system = nullptr);

  /// The error of a functional whose discrete adjoint is z. The guess is for \f$z^+ - z\f$.
  Estimate<dim> estimate(const Functional<dim> &functional, const Vector &z,
                         const std::vector<double> &guess = {});

  /// Solves on for \f$z^+\f$ until its residual is `accuracy` times the right-hand side, and tells
  /// whether it got there.
  bool improve_adjoint(const Functional<dim> &functional, Vector &adjoint, double accuracy);

  void discard_factors() { system.discard_factors(); }

  const std::shared_ptr<const HpSpace<dim>> &enriched_space() const { return enriched; }

  /// \f$w^+\f$, on the enriched space.
  const Vector &reconstructed_state() const { return better_state; }

  /// The better of w and \f$w^+\f$ to start another solve from, on the enriched space.
  const Vector &best_guess() const { return has_sound_step ? better_state : state; }

  /// Whether artificial viscosity does much of the work in one of this rank's cells.
  bool is_at_shock(unsigned int cell) const { return shocked_cells[cell]; }

  unsigned int n_iterations() const { return system.n_iterations(); }

private:
  /// The state's norms in a cell's bound, which serve every functional.
  struct StateNorms
  {
    std::array<State<dim>, 2> residual;
    std::array<State<dim>, 2> weight;
  };

  void measure_state();
  bool has_profiles() const;
  void find_shocks(const std::vector<bool> &vortex_cells);
  Vector take_newton_step(const std::vector<double> &guess);
  void add_nonlinear_errors(const Vector &z, Estimate<dim> &estimate) const;
  double correction(const Functional<dim> &functional, const Estimate<dim> &estimate) const;

  /// \f$u - \Pi u\f$
  Vector highest_modes(const Vector &u) const;

  Discretization<dim> discretization;
  const Vector &w;
  Reconstruction reconstruction;
  LinearTolerance tolerance;
  std::shared_ptr<const HpSpace<dim>> enriched;
  LinearizedSystem<dim> system;

  /// On the space of w.
  Vector algebraic_residual;

  // On the enriched space.
  Vector state;
  Vector residual;
  Vector viscous_residual;
  Vector better_state;
  Vector better_residual;
  std::vector<StateNorms> state_norms;
  double state_reduction = 0;
  std::vector<bool> shocked_cells;
  bool has_shocks = false;

  /// Whether the Newton step to better_state has improved the state.
  bool has_sound_step = false;
};
} // namespace fulmar::internal
