#pragma once

#include <fulmar/internal/euler_problem.h>

namespace fulmar::internal
{
/// The artificial viscosity of one discrete state. Its functions may run on several threads.
template <int dim>
class ViscousTerms
{
public:
  virtual ~ViscousTerms() = default;

  /// Adds the term inside a cell that has these coefficients. Says whether there is one.
  virtual bool add_residual(const SpaceCell<dim> &cell, const double *coefficients,
                            double *residual) const = 0;

  /// Its derivative, stored by columns. Empty where there is no term.
  virtual std::vector<double> derivative(const SpaceCell<dim> &cell,
                                         const double *coefficients) const = 0;

  /// The same as add_residual(), for the diffusivity of ShockCapturing::with_profiles() alone.
  virtual bool add_profile_residual(const SpaceCell<dim> & /*cell*/,
                                    const double * /*coefficients*/, double * /*residual*/) const
  {
    return false;
  }

  /// The multiple of the jump that is added to the flux through an interior face.
  virtual double jump_penalty(const SpaceFace<dim> & /*face*/) const { return 0; }
};

/// A choice of artificial viscosity.
template <int dim>
class ShockCapturing
{
public:
  virtual ~ShockCapturing() = default;

  /// All ranks call it. The vector must have its ghosts.
  virtual std::unique_ptr<ViscousTerms<dim>> at(const Discretization<dim> &discretization,
                                                const Vector &w) const = 0;

  /**
   * A switch that is not differentiated would flicker during a solve. Such a viscosity gives a copy
   * that holds each cell's switch at the higher of its present value and that at w. Others give
   * null, and so does one whose switches would hardly rise. All ranks call it.
   */
  virtual std::shared_ptr<const ShockCapturing> held(const Discretization<dim> & /*discretization*/,
                                                     const Vector & /*w*/) const
  {
    return nullptr;
  }

  /**
   * A fresh copy that gives sonic shocks the smooth profile of one diffusivity, once held() has
   * found them. It is null for a choice that has no such profiles.
   */
  virtual std::shared_ptr<const ShockCapturing> with_profiles(double /*diffusivity*/) const
  {
    return nullptr;
  }

  /// Whether held() has found a shock for those. It is the same on all ranks.
  virtual bool has_profiles() const { return false; }

  /// A copy with more viscosity in some of this rank's cells, or null if there can be none.
  virtual std::shared_ptr<const ShockCapturing>
  reinforced(const std::vector<bool> & /*cells*/) const
  {
    return nullptr;
  }
};

/// "residual", "jump" and "none".
template <int dim>
const Registry<ShockCapturing<dim>> &shock_capturings();

/// The terms of a problem at w, which are empty where it has no shock capturing.
template <int dim>
std::unique_ptr<ViscousTerms<dim>> viscous_terms(const Discretization<dim> &discretization,
                                                 const Vector &w);

/// The part of the residual that is artificial viscosity.
template <int dim>
Vector assemble_viscous_residual(const Discretization<dim> &discretization, const Vector &w);

/// That part times an adjoint, on one cell. Two cells share the term of their face.
struct WeightedViscosity
{
  /// Of the diffusivity that the shocks' profiles share.
  double profile = 0;
  double rest = 0;
};

/// For each of this rank's cells.
template <int dim>
std::vector<WeightedViscosity> weighted_viscosity(const Discretization<dim> &discretization,
                                                  const Vector &w, const Vector &z);
} // namespace fulmar::internal
