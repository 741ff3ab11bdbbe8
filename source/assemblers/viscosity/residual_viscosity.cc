#include <optional>

#include "algebra/kernels/dense.h"
#include "cell_diffusion.h"
#include "held_viscosity.h"
#include "pressure_barrier.h"
#include "viscosities.h"
#include "viscous_zone.h"

namespace fulmar::internal
{
namespace
{
/**
 * The diffusivity over the cell's length, in sound speeds, and its derivative by the sensor's
 * square. It starts from zero, grows like that square, and then like the sensor itself.
 */
std::pair<double, double> viscous_speed(const double sensor_square)
{
  constexpr double onset_square = 1e-3 * 1e-3;
  constexpr double knee = 0.018;

  // Viscosity leaves a residual of its own. With a slope above 1 it would keep itself switched on.
  constexpr double final_slope = 0.55;

  if (!(sensor_square > onset_square))
    return {0, 0};
  const double share = onset_square / sensor_square;
  const double x = sensor_square * (1 - share) * (1 - share) / (knee * knee);
  const double x_by_square = (1 - share * share) / (knee * knee);
  const double factor = final_slope * knee / std::sqrt(1 + x);
  return {factor * x, factor * x_by_square * (1 - x / (2 * (1 + x)))};
}

/// In a ViscousZone the sensor acts along the stream. This share of its usual tensor damps ripples.
constexpr double lateral_share = 0.3;

template <int dim>
class ResidualTerms : public ViscousTerms<dim>
{
public:
  ResidualTerms(const Discretization<dim> &discretization, const ViscousZone<dim> &zone,
                const HeldViscosity<dim> &held)
      : gas(discretization.problem.gas), space(discretization.space), zone(zone), held(held)
  {
  }

  bool add_residual(const SpaceCell<dim> &cell, const double *coefficients,
                    double *residual) const override
  {
    const std::optional<Shock> shock = find_shock(cell, coefficients);
    if (shock)
      shock->diffusion.add_residual(shock->speed * shock->lengths, shock->streamwise, residual);
    return shock.has_value();
  }

  std::vector<double> derivative(const SpaceCell<dim> &cell,
                                 const double *coefficients) const override
  {
    const std::optional<Shock> shock = find_shock(cell, coefficients);
    if (!shock)
      return {};
    const CellDiffusion<dim> &diffusion = shock->diffusion;
    std::vector<double> block =
        diffusion.derivative(shock->speed * shock->lengths, shock->streamwise);

    // Each measure of the state that the viscosity depends on brings a term of rank one.
    const unsigned int size = cell.n_unknowns;
    const auto add_term =
        [&](const double speed, const double streamwise, const std::vector<double> &by_state)
    {
      std::vector<double> by_measure(size);
      diffusion.add_residual(speed * shock->lengths, streamwise, by_measure.data());
      dense::add_product_with_transpose({by_measure.data(), size, 1}, {by_state.data(), size, 1},
                                        {block.data(), size, size});
    };
    if (shock->has_barrier)
    {
      std::vector<double> by_state(size);
      pressure_barrier(gas, space, cell, coefficients, by_state.data());
      add_term(1, 0, by_state);
    }
    if (shock->speed_by_sensor != 0)
    {
      std::vector<double> by_state(size);
      for (unsigned int q = 0; q < cell.points.size(); ++q)
      {
        StateAndGradient<dim> by =
            shock->sensor.derivative(diffusion.states()[q], cell.inverse_radius(q)).by;
        for (State<dim> &part : by)
          part = scaled(cell.points[q].weight / cell.volume, part);
        diffusion.add_chain_rule(q, by, by_state.data());
      }
      add_term(shock->speed_by_sensor, shock->streamwise_by_sensor, by_state);
    }
    return block;
  }

  bool add_profile_residual(const SpaceCell<dim> &cell, const double *coefficients,
                            double *residual) const override
  {
    const double diffusivity = zone.cell(cell.index).diffusivity;
    if (diffusivity > 0)
      CellDiffusion<dim>(gas, cell, coefficients).add_residual({}, diffusivity, residual);
    return diffusivity > 0;
  }

  double jump_penalty(const SpaceFace<dim> &face) const override
  {
    return zone.jump_penalty(face) + held.jump_penalty(face);
  }

private:
  /// The diffusivity is `speed` times `lengths`, plus `streamwise`.
  struct Shock
  {
    CellDiffusion<dim> diffusion;
    ShockSensor<dim> sensor;
    dealii::SymmetricTensor<2, dim> lengths{};
    double speed = 0;
    double speed_by_sensor = 0;
    double streamwise = 0;
    double streamwise_by_sensor = 0;
    bool has_barrier = false;
  };

  std::optional<Shock> find_shock(const SpaceCell<dim> &cell, const double *coefficients) const
  {
    const double held_speed = held.speed(cell.index);
    const auto [least, length] = zone.cell(cell.index);
    if (cell.degree == 0 ||
        (held_speed == 0 && least == 0 && !may_hold_shock(gas, cell, coefficients)))
      return std::nullopt;

    const ShockSensor<dim> sensor{gas, edge_metric(cell), least > 0};
    Shock shock{{gas, cell, coefficients}, sensor};
    double mean = 0;
    for (unsigned int q = 0; q < cell.points.size(); ++q)
      mean += cell.points[q].weight / cell.volume *
              sensor.value(shock.diffusion.states()[q], cell.inverse_radius(q));
    auto [speed, slope] = viscous_speed(mean);
    if (least > 0)
    {
      // The sensor adds nothing until it asks for more than the zone gives.
      const double share = least / std::max(speed * length, least);
      speed *= (1 - share) * (1 - share);
      slope *= 1 - share * share;
      shock.streamwise = least + speed * length;
      shock.streamwise_by_sensor = slope * length;
      speed *= lateral_share;
      slope *= lateral_share;
    }
    const double barrier = pressure_barrier(gas, space, cell, coefficients);
    shock.has_barrier = barrier > 0;
    shock.speed = speed + barrier + held_speed;
    shock.speed_by_sensor = slope;
    if (shock.speed > 0)
      shock.lengths = length_tensor(sensor.metric);
    return shock.speed > 0 || least > 0 ? std::optional(std::move(shock)) : std::nullopt;
  }

  Gas<dim> gas;
  const HpSpace<dim> &space;
  const ViscousZone<dim> &zone;
  const HeldViscosity<dim> &held;
};

/**
 * The diffusivity \f$D = a L_K + \epsilon\, t t^T\f$ of CellDiffusion, after Hartmann's
 * residual-based viscosity (2006). \f$L_K\f$ has the cell's lengths along its axes, and t is along
 * the stream. The speed a is the sum of the ShockSensor's, the pressure barrier's and the
 * HeldViscosity's.
 */
template <int dim>
class ResidualViscosity : public ShockCapturing<dim>
{
public:
  std::unique_ptr<ViscousTerms<dim>> at(const Discretization<dim> &discretization,
                                        const Vector & /*w*/) const override
  {
    return std::make_unique<ResidualTerms<dim>>(discretization, zone, held_part);
  }

  std::shared_ptr<const ShockCapturing<dim>> with_profiles(const double diffusivity) const override
  {
    auto result = std::make_shared<ResidualViscosity>();
    result->zone = ViscousZone<dim>(diffusivity);
    return result;
  }

  bool has_profiles() const override { return zone.has_grown(); }

  std::shared_ptr<const ShockCapturing<dim>> held(const Discretization<dim> &discretization,
                                                  const Vector &w) const override
  {
    const Gas<dim> &gas = discretization.problem.gas;
    const HpSpace<dim> &space = discretization.space;
    auto result = std::make_shared<ResidualViscosity>(*this);
    auto grown = zone.grown(gas, space, w);
    if (grown)
      result->zone = std::move(*grown);
    const bool has_risen = result->held_part.rise_to(gas, space, w, result->zone);
    return grown || has_risen ? result : nullptr;
  }

  std::shared_ptr<const ShockCapturing<dim>>
  reinforced(const std::vector<bool> &cells) const override
  {
    auto result = std::make_shared<ResidualViscosity>(*this);
    result->held_part.rise(cells);
    return result;
  }

private:
  ViscousZone<dim> zone;
  HeldViscosity<dim> held_part;
};
} // namespace

template <int dim>
std::shared_ptr<const ShockCapturing<dim>> residual_viscosity()
{
  return std::make_shared<ResidualViscosity<dim>>();
}

template std::shared_ptr<const ShockCapturing<2>> residual_viscosity<2>();
template std::shared_ptr<const ShockCapturing<3>> residual_viscosity<3>();
} // namespace fulmar::internal
