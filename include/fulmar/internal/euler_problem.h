#pragma once

#include <fulmar/internal/hp_space.h>
#include <fulmar/internal/roughness_test.h>
#include <fulmar/physics/functional.h>
#include <fulmar/physics/source_term.h>

#include <map>

namespace fulmar::internal
{
template <int dim>
class ShockCapturing;

/// The steady Euler equations with their boundary conditions and numerical flux.
template <int dim>
struct EulerProblem
{
  Gas<dim> gas;
  std::shared_ptr<const NumericalFlux<dim>> flux;
  std::map<dealii::types::boundary_id, std::shared_ptr<const BoundaryCondition<dim>>> boundaries;

  /// Optional.
  std::shared_ptr<const ShockCapturing<dim>> shock_capturing;

  /// Gives BoundaryPoint::lift. Set only where a boundary condition depends on it.
  std::shared_ptr<const Functional<dim>> lift;

  /// Of the boundaries whose conditions take users' formulas.
  std::map<dealii::types::boundary_id, RoughnessTest<dim>> data_roughness{};

  /// Optional.
  std::shared_ptr<const SourceTerm<dim>> source{};

  /// In an axisymmetric flow: that source with the pressure's term.
  std::shared_ptr<const SourceTerm<dim>> ring_source{};

  const SourceTerm<dim> *whole_source() const { return (ring_source ? ring_source : source).get(); }
};

/**
 * A problem on a space. Its form is
 * \f[ a_h(w, \varphi) = \sum_K -\int_K (f(w) : \nabla\varphi + s(w) \cdot \varphi)
 *                              + \int_{\partial K} H \cdot \varphi, \f]
 * to which ShockCapturing adds its terms (Dolejší and Roskovec, arXiv:2007.06840, section 4).
 */
template <int dim>
struct Discretization
{
  const HpSpace<dim> &space;
  const EulerProblem<dim> &problem;

  const BoundaryCondition<dim> &condition(const SpaceFace<dim> &face) const
  {
    return *problem.boundaries.at(face.boundary_id);
  }

  const RoughnessTest<dim> &data_roughness(const SpaceFace<dim> &face) const
  {
    static const RoughnessTest<dim> none;
    const auto found = problem.data_roughness.find(face.boundary_id);
    return found != problem.data_roughness.end() ? found->second : none;
  }
};

template <int dim>
BoundaryPoint<dim> boundary_point(const FacePoint<dim> &point, const double lift)
{
  return {point.position, point.normal, lift};
}

/// The values of a vector, which must have its ghosts, on one side of a face.
template <int dim>
void evaluate_trace(const HpSpace<dim> &space, const SpaceFace<dim> &face, const unsigned int side,
                    const Vector &vector, std::vector<State<dim>> &values)
{
  AssertIndexRange(side, face.at_boundary() ? 1 : 2);
  face.traces[side]->evaluate(vector.begin() + space.cell(face.cells[side]).offset, values);
}
} // namespace fulmar::internal
