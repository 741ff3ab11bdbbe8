#pragma once

#include <fulmar/internal/differentiation.h>
#include <fulmar/physics/functional.h>

namespace fulmar::internal
{
/// A smooth function of a few integrals over the same boundaries, such as their ratio.
template <int dim>
class CompositeOutput : public Functional<dim>
{
public:
  static constexpr int most_integrals = 5;
  using Number = Dual<most_integrals>;
  using Arguments = PointVector<most_integrals, Number>;
  using Integrals = std::vector<std::shared_ptr<const Functional<dim>>>;

  CompositeOutput(Integrals integrals, std::function<Number(const Arguments &)> formula)
      : integrals(std::move(integrals)), formula(std::move(formula))
  {
  }

  /// With its derivatives by the integrals, whose values `evaluate` gives.
  Number value(const std::function<double(const Functional<dim> &)> &evaluate) const;

  /// The sum of the integrals times those derivatives, which has the output's adjoint.
  std::shared_ptr<const Functional<dim>> tangent(const Number &value) const;

private:
  Integrals integrals;
  std::function<Number(const Arguments &)> formula;
};
} // namespace fulmar::internal
