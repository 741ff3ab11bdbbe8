#include "passage_outputs.h"

#include "composite_output.h"

namespace fulmar::internal
{
namespace
{
using Composite = CompositeOutput<2>;

class OutletIntegral : public Functional<2>
{
public:
  using Formula =
      std::function<Integrand(const State<2> &w, const State<2> &flux, const Direction<2> &normal)>;

  OutletIntegral(BoundaryIds outlets, Formula formula)
      : outlets(std::move(outlets)), formula(std::move(formula))
  {
  }

  bool acts_on(const dealii::types::boundary_id boundary) const override
  {
    return outlets.count(boundary) != 0;
  }

  Integrand integrand(const State<2> &w, const State<2> &flux,
                      const BoundaryPoint<2> &point) const override
  {
    return formula(w, flux, point.normal);
  }

private:
  BoundaryIds outlets;
  Formula formula;
};

/// Of one component of the flux, less that of a gas at rest.
std::shared_ptr<const Functional<2>>
outflow(const BoundaryIds &outlets, const unsigned int component, const double ambient_pressure = 0)
{
  return std::make_shared<OutletIntegral>(
      outlets,
      [=](const State<2> & /*w*/, const State<2> &flux, const Direction<2> &normal)
      {
        const State<2> at_rest = {
            {0, ambient_pressure * normal[0], ambient_pressure * normal[1], 0}};
        Functional<2>::Integrand term{flux[component] - at_rest[component]};
        term.by_flux[component] = 1;
        return term;
      });
}

/// The uniform flow with the fluxes that are the first four integrals.
struct UniformFlow
{
  using Number = Composite::Number;

  UniformFlow(const Composite::Arguments &integrals, const Direction<2> &area, const double gamma)
  {
    const Direction<2> normal = area / area.norm();
    const Number impulse = (integrals[1] * normal[0] + integrals[2] * normal[1]) / integrals[0];
    const Number across = (integrals[2] * normal[0] - integrals[1] * normal[1]) / integrals[0];
    const Number enthalpy = integrals[3] / integrals[0];

    // With p / rho = u (impulse - u), the total enthalpy gives a u^2 - b u + c = 0.
    const double a = (gamma + 1) / (2 * (gamma - 1));
    const Number b = gamma / (gamma - 1) * impulse;
    const Number c = enthalpy - across * across / 2;
    const Number sum = b + sqrt(b * b - 4 * a * c);
    const Number along = integrals[4] > 0 ? Number(sum / (2 * a)) : Number(2 * c / sum);

    velocity = {{along * normal[0] - across * normal[1], along * normal[1] + across * normal[0]}};
    const Number pressure = integrals[0] / area.norm() * (impulse - along);
    total_pressure = pressure * pow(enthalpy / (c - along * along / 2), gamma / (gamma - 1));
  }

  std::array<Number, 2> velocity;
  Number total_pressure;
};

/// The four fluxes, and an integral whose sign tells whether the outflow is supersonic.
Composite::Integrals mixed_integrals(const BoundaryIds &outlets, const Gas<2> &gas)
{
  Composite::Integrals integrals;
  for (unsigned int component = 0; component < n_equations<2>; ++component)
    integrals.push_back(outflow(outlets, component));
  integrals.push_back(std::make_shared<OutletIntegral>(
      outlets, [gas](const State<2> &w, const State<2> & /*flux*/, const Direction<2> &normal)
      { return Functional<2>::Integrand{gas.velocity(w) * normal - gas.sound_speed(w)}; }));
  return integrals;
}
} // namespace

std::shared_ptr<const Functional<2>> thrust(const BoundaryIds &outlets,
                                            const double ambient_pressure)
{
  return outflow(outlets, 1, ambient_pressure);
}

std::shared_ptr<const Functional<2>>
total_pressure_loss(const BoundaryIds &outlets, const Gas<2> &gas, const State<2> &upstream)
{
  const auto loss = std::make_shared<OutletIntegral>(
      outlets,
      [gas, entropy = gas.entropy(upstream)](const State<2> &w, const State<2> &flux,
                                             const Direction<2> & /*normal*/)
      {
        const double power = 1 / (gas.gamma - 1);
        const double ratio = std::pow(entropy / gas.entropy(w), power);
        State<2> by_log_entropy = scaled(1 / gas.pressure(w), gas.pressure_derivative(w));
        by_log_entropy[0] -= gas.gamma / w[0];
        return Functional<2>::Integrand{
            flux[0] * (1 - ratio), scaled(flux[0] * power * ratio, by_log_entropy), {{1 - ratio}}};
      });
  return std::make_shared<Composite>(Composite::Integrals{loss, outflow(outlets, 0)},
                                     [](const Composite::Arguments &integrals) -> Composite::Number
                                     { return integrals[0] / integrals[1]; });
}

std::shared_ptr<const Functional<2>> MixedOutFlow::angle() const
{
  return std::make_shared<Composite>(
      mixed_integrals(outlets, free_stream.gas),
      [*this](const Composite::Arguments &integrals) -> Composite::Number
      {
        const UniformFlow flow(integrals, area, free_stream.gas.gamma);
        return 180 / dealii::numbers::PI * atan2(flow.velocity[1], flow.velocity[0]);
      });
}

std::shared_ptr<const Functional<2>> MixedOutFlow::loss_coefficient() const
{
  return std::make_shared<Composite>(
      mixed_integrals(outlets, free_stream.gas),
      [*this](const Composite::Arguments &integrals) -> Composite::Number
      {
        const double upstream = free_stream.gas.total_pressure(free_stream.state());
        return (upstream - UniformFlow(integrals, area, free_stream.gas.gamma).total_pressure) /
               (upstream - free_stream.pressure());
      });
}
} // namespace fulmar::internal
