#pragma once

#include <fulmar/estimation/estimator.h>

namespace fulmar::internal
{
/// The parts of the error bar of a corrected value, on one domain.
struct ErrorBar
{
  double discretization = 0;
  double geometry = 0;
  double algebraic = 0;

  /// What `discretization` has for the shocks' diffusivity, in the sum of squares.
  double profile = 0;

  /// The part of that which comes of the cells that a profile happens to lie in.
  double profile_noise = 0;

  /// The rest of `discretization`.
  double mesh() const { return std::sqrt((discretization - profile) * (discretization + profile)); }

  /**
   * Lowers the bar by what a run with about twice the diffusivity has shown: the value has changed
   * by `change` since, and an error that is linear in the diffusivity has no more than that left.
   */
  void confirm_profiles(double change);
};

/// Within a shock's profile, the errors along a streamline cancel but for this share.
constexpr double profile_share = 0.5;

/// What the solution is like in a cell, which decides how much of its error the correction leaves.
enum class Regularity
{
  smooth,
  corner,
  shock,
  /// Entropy that is made here runs along the wall, where the adjoint is singular.
  shock_foot,
  /// The same holds for a kink in the wall.
  kink,
  /// A shock starts at such a kink.
  shock_origin
};

/**
 * Errors of smooth cells have random signs, and add as squares. Those at corners and shocks do not
 * give way to a higher degree, and add in full. The correction covers errors that share a sign.
 */
template <int dim>
ErrorBar error_bar(const Estimate<dim> &estimate, const std::vector<Regularity> &regularities,
                   MPI_Comm communicator);
} // namespace fulmar::internal
