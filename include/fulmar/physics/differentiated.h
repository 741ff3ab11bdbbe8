#pragma once

#include <fulmar/internal/differentiation.h>
#include <fulmar/internal/flow_integral.h>
#include <fulmar/physics/source_term.h>

#include <Sacado_Fad_SimpleFad.hpp>

// Each function takes a formula that is generic in its type of number, and differentiates it with
// Sacado. Call sqrt, pow, exp and the like without std::, so that Sacado's overloads are found.

namespace fulmar
{
/// The flow at a point. Far upstream, the density and the speed of sound are 1.
template <int dim, typename Number>
struct LocalFlow
{
  Number density;
  std::array<Number, dim> velocity;
  Number pressure;
};

namespace internal
{
/// It has no expression templates, which would dangle from a formula that returns `auto`.
using PlainDual = Sacado::Fad::SimpleFad<double>;

template <std::size_t m>
PointVector<m, PlainDual> plain_variables(const PointVector<m> &values)
{
  PointVector<m, PlainDual> result;
  for (std::size_t c = 0; c < m; ++c)
    result[c] = PlainDual(m, c, values[c]);
  return result;
}

template <int dim, typename Formula>
typename FlowIntegral<dim>::Formula with_derivatives(const Formula &formula)
{
  return [formula](const Primitives<dim> &primitives, const BoundaryPoint<dim> &point)
  {
    const auto variables = plain_variables(primitives);
    LocalFlow<dim, PlainDual> flow{variables[0], {}, variables[dim + 1]};
    std::copy_n(&variables[1], dim, flow.velocity.begin());
    const PlainDual value = formula(flow, point);
    PrimitiveDerivative<dim> result{value.val(), {}};
    for (int c = 0; c < dim + 2; ++c)
      result.by[c] = value.dx(c);
    return result;
  };
}

template <int dim, typename Formula>
class FormulaFlux : public NumericalFlux<dim>
{
public:
  explicit FormulaFlux(const Formula &formula) : formula(formula) {}

  State<dim> value(const State<dim> &inner, const State<dim> &outer,
                   const Direction<dim> &normal) const override
  {
    return formula(inner, outer, normal);
  }

  std::array<StateMatrix<dim>, 2> linearize(const State<dim> &inner, const State<dim> &outer,
                                            const Direction<dim> &normal,
                                            const Linearization /*linearization*/) const override
  {
    constexpr int m = dim + 2;
    const auto flux = formula(variables<2 * m>(inner), variables<2 * m>(outer, m), normal);
    return {{derivatives(flux), derivatives(flux, m)}};
  }

private:
  Formula formula;
};

template <int dim, typename Formula>
class FormulaCondition : public BoundaryCondition<dim>
{
public:
  FormulaCondition(const Formula &formula, const bool solid) : formula(formula), solid(solid) {}

  State<dim> flux(const State<dim> &w, const BoundaryPoint<dim> &point) const override
  {
    return formula(w, point);
  }

  StateMatrix<dim> linearize(const State<dim> &w, const BoundaryPoint<dim> &point,
                             const Linearization /*linearization*/) const override
  {
    return derivatives(formula(plain_variables(w), point));
  }

  bool is_solid() const override { return solid; }

private:
  Formula formula;
  bool solid;
};

template <int dim, typename Formula>
class FormulaSource : public SourceTerm<dim>
{
public:
  explicit FormulaSource(const Formula &formula) : formula(formula) {}

  State<dim> value(const State<dim> &w, const dealii::Point<dim> &position) const override
  {
    return formula(w, position);
  }

  StateMatrix<dim> linearize(const State<dim> &w, const dealii::Point<dim> &position) const override
  {
    // A formula that does not depend on the state may return plain numbers.
    if constexpr (std::is_same_v<decltype(formula(plain_variables(w), position)), State<dim>>)
      return {};
    else
      return derivatives(formula(plain_variables(w), position));
  }

private:
  Formula formula;
};
} // namespace internal

/**
 * The output \f$\int_\Gamma j \, dS\f$ of `j(LocalFlow, BoundaryPoint)`. On a wall the formula gets
 * the pressure of the wall's own flux, which keeps the adjoint consistent.
 */
template <int dim, typename Formula>
std::shared_ptr<const Functional<dim>>
make_boundary_integral(const Gas<dim> &gas, const BoundaryIds &boundaries, const Formula &j)
{
  if (boundaries.empty())
    throw InputError("An output is taken over no boundary. Name one in Goal/Output boundaries.");
  return std::make_shared<internal::FlowIntegral<dim>>(gas, internal::with_derivatives<dim>(j),
                                                       boundaries);
}

/// The output \f$\int_\Omega g \, dV\f$ of `g(LocalFlow, dealii::Point)`.
template <int dim, typename Formula>
std::shared_ptr<const Functional<dim>> make_volume_integral(const Gas<dim> &gas, const Formula &g)
{
  return std::make_shared<internal::FlowIntegral<dim>>(
      gas, internal::with_derivatives<dim>([g](const auto &flow, const BoundaryPoint<dim> &point)
                                           { return g(flow, point.position); }));
}

/**
 * The flux `H(inner, outer, normal)`, which takes and returns State<dim, Number>. For speed, these
 * numbers have expression templates: declare what the formula computes as Number, not as `auto`.
 */
template <int dim, typename Formula>
std::shared_ptr<const NumericalFlux<dim>> make_numerical_flux(const Formula &H)
{
  return std::make_shared<internal::FormulaFlux<dim, Formula>>(H);
}

/// The condition whose flux out of the fluid is `H(inner, BoundaryPoint)`, a State<dim, Number>.
template <int dim, typename Formula>
std::shared_ptr<const BoundaryCondition<dim>> make_boundary_condition(const Formula &H,
                                                                      const bool is_solid = false)
{
  return std::make_shared<internal::FormulaCondition<dim, Formula>>(H, is_solid);
}

/// The source `s(w, dealii::Point)`, which takes and returns a State<dim, Number>.
template <int dim, typename Formula>
std::shared_ptr<const SourceTerm<dim>> make_source_term(const Formula &s)
{
  return std::make_shared<internal::FormulaSource<dim, Formula>>(s);
}
} // namespace fulmar
