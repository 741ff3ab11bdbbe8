#include <fulmar/physics/numerical_flux.h>

#include <algorithm>

#include "lane_dual.h"
#include "waves.h"

namespace fulmar::internal
{
namespace
{
/// The states on the two sides of a face.
template <int dim, typename Number>
using Sides = std::array<State<dim, Number>, 2>;

template <int dim, typename Number>
Waves<dim, Number> mean_waves(const Gas<dim> &gas, const Sides<dim, Number> &w,
                              const Direction<dim> &normal)
{
  State<dim, Number> mean;
  for (int c = 0; c < n_equations<dim>; ++c)
    mean[c] = 0.5 * (w[0][c] + w[1][c]);
  return Waves<dim, Number>::of_state(gas, mean, normal);
}

/// The mean of the two sides' fluxes, plus half of `dissipation` applied to the jump.
template <int dim, typename Number, typename Dissipation>
State<dim, Number> dissipated_mean(const Waves<dim, Number> &inner, const Waves<dim, Number> &outer,
                                   const Sides<dim, Number> &v, const Dissipation &dissipation)
{
  State<dim, Number> jump;
  for (int c = 0; c < n_equations<dim>; ++c)
    jump[c] = v[0][c] - v[1][c];
  State<dim, Number> result = dissipation(jump);
  const State<dim, Number> inner_flux = inner.transport(v[0]);
  const State<dim, Number> outer_flux = outer.transport(v[1]);
  for (int c = 0; c < n_equations<dim>; ++c)
    result[c] = 0.5 * (inner_flux[c] + outer_flux[c] + result[c]);
  return result;
}

/// |speed|, rounded off within a width so that its first two derivatives are continuous.
template <typename Number>
auto smooth_magnitude(const Number &width)
{
  return [width](const Number &speed) -> Number
  {
    using std::abs;
    if (abs(speed) >= width)
      return abs(speed);
    const Number square = speed * speed / (width * width);
    return width * (3 + square * (6 - square)) / 8;
  };
}

// Each formula is linear in v, with matrices that depend on w. The flux is its value at v = w.

/// \f$H = P^+(\bar w) w_i + P^-(\bar w) w_o\f$ at the mean state (Vijayasundaram, 1986).
struct Vijayasundaram
{
  template <int dim, typename Number>
  static State<dim, Number> apply(const Gas<dim> &gas, const Sides<dim, Number> &w,
                                  const Sides<dim, Number> &v, const Direction<dim> &normal)
  {
    return mean_waves<dim>(gas, w, normal).upwind(v[0], v[1]);
  }
};

/// \f$H = \tfrac12 (f_i + f_o) \cdot n + \tfrac12 (|v \cdot n| + c) (w_i - w_o)\f$ (Rusanov, 1961).
struct LaxFriedrichs
{
  template <int dim, typename Number>
  static State<dim, Number> apply(const Gas<dim> &gas, const Sides<dim, Number> &w,
                                  const Sides<dim, Number> &v, const Direction<dim> &normal)
  {
    using std::abs;
    const auto mean = mean_waves<dim>(gas, w, normal);
    const Number fastest = abs(mean.normal_velocity) + mean.sound_speed;
    return dissipated_mean(Waves<dim, Number>::of_state(gas, w[0], normal),
                           Waves<dim, Number>::of_state(gas, w[1], normal), v,
                           [&](State<dim, Number> jump)
                           {
                             for (Number &component : jump)
                               component *= fastest;
                             return jump;
                           });
  }
};

/**
 * \f$H = \tfrac12 (f_i + f_o) \cdot n + \tfrac12 |P(\tilde w)| (w_i - w_o)\f$, at the state that is
 * averaged with the roots of the densities (Roe, 1981). Small eigenvalues are raised (Harten,
 * 1983).
 */
struct Roe
{
  /**
   * The width of the entropy fix for sound, over the lesser of its speed and the flow's. It is wide
   * so as to smooth the flux of a shock that stands on a face, which Newton can then move.
   */
  static constexpr double acoustic_fix = 1.5;

  /// The same for waves that move with the fluid, over its speed. It damps ripples along a shock.
  static constexpr double convective_fix = 0.55;

  /// In sound speeds: gases that part faster than this get Einfeldt's flux by degrees.
  static constexpr double least_parting = 0.2;

  /// A Mach number that keeps the matrix regular at stagnation points.
  static constexpr double least_mach = 0.15;

  template <int dim, typename Number>
  static State<dim, Number> apply(const Gas<dim> &gas, const Sides<dim, Number> &w,
                                  const Sides<dim, Number> &v, const Direction<dim> &normal)
  {
    using std::sqrt;
    const auto inner = Waves<dim, Number>::of_state(gas, w[0], normal);
    const auto outer = Waves<dim, Number>::of_state(gas, w[1], normal);
    const Number share = 1. / (1. + sqrt(w[1][0] / w[0][0]));
    std::array<Number, dim> velocity;
    for (int d = 0; d < dim; ++d)
      velocity[d] = outer.velocity[d] + share * (inner.velocity[d] - outer.velocity[d]);
    const Waves<dim, Number> average(
        gas, velocity, outer.enthalpy + share * (inner.enthalpy - outer.enthalpy), normal);

    const Number sound_square = average.sound_speed * average.sound_speed;
    const Number speed_square = 2 * average.kinetic_energy + least_mach * least_mach * sound_square;
    const Number lesser_speed = sqrt(speed_square * sound_square / (speed_square + sound_square));
    const auto convective = smooth_magnitude<Number>(convective_fix * sqrt(speed_square));
    const auto acoustic = smooth_magnitude<Number>(acoustic_fix * lesser_speed);
    const auto dissipate = [&](const auto &for_fluid, const auto &for_sound)
    {
      return dissipated_mean(inner, outer, v,
                             [&](const State<dim, Number> &jump)
                             { return average.apply(for_fluid, for_sound, jump); });
    };

    const Number parting = (outer.normal_velocity - inner.normal_velocity) / average.sound_speed;
    if (!(parting > least_parting))
      return dissipate(convective, acoustic);

    // Roe's own waves would leave a negative pressure between gases that part fast. Those of
    // Einfeldt's HLLE flux do not: it damps each wave by the chord of |speed| between its bounds.
    const Number excess = (parting - least_parting) * (parting - least_parting);
    const Number weight = excess / (excess + least_parting * least_parting);
    const Number lowest = std::min<Number>({0., inner.normal_velocity - inner.sound_speed,
                                            average.normal_velocity - average.sound_speed});
    const Number highest = std::max<Number>({0., outer.normal_velocity + outer.sound_speed,
                                             average.normal_velocity + average.sound_speed});
    const auto toward_chord = [&](const auto &magnitude)
    {
      return [&](const Number &speed) -> Number
      {
        const Number chord =
            ((highest + lowest) * speed - 2 * highest * lowest) / (highest - lowest);
        return weight * chord + (1 - weight) * magnitude(speed);
      };
    };
    return dissipate(toward_chord(convective), toward_chord(acoustic));
  }
};

template <int dim, typename Formula>
class DifferentiatedFlux : public NumericalFlux<dim>
{
public:
  explicit DifferentiatedFlux(const Gas<dim> &gas) : gas(gas) {}

  [[gnu::flatten]] State<dim> value(const State<dim> &inner, const State<dim> &outer,
                                    const Direction<dim> &normal) const override
  {
    const Sides<dim, double> w{{inner, outer}};
    return Formula::template apply<dim, double>(gas, w, w, normal);
  }

  [[gnu::flatten]] std::array<StateMatrix<dim>, 2>
  linearize(const State<dim> &inner, const State<dim> &outer, const Direction<dim> &normal,
            const Linearization linearization) const override
  {
    constexpr std::size_t m = n_equations<dim>;
    using Number = LaneDual<2 * m>;
    Sides<dim, Number> v;
    Sides<dim, Number> w;
#pragma GCC unroll 10
    for (std::size_t k = 0; k < 2 * m; ++k)
    {
      const double value = (k < m ? inner : outer)[k % m];
      v[k / m][k % m] = Number(value, k);
      w[k / m][k % m] = linearization == Linearization::jacobian ? Number(value, k) : Number(value);
    }
    const State<dim, Number> flux = Formula::template apply<dim, Number>(gas, w, v, normal);
    std::array<StateMatrix<dim>, 2> derivatives;
    for (std::size_t row = 0; row < m; ++row)
#pragma GCC unroll 10
      for (std::size_t k = 0; k < 2 * m; ++k)
        derivatives[k / m][row][k % m] = flux[row].derivative(k);
    return derivatives;
  }

private:
  Gas<dim> gas;
};
} // namespace

template <int dim>
const Registry<NumericalFlux<dim>, const Gas<dim> &> &numerical_fluxes()
{
  static const auto registry = []
  {
    Registry<NumericalFlux<dim>, const Gas<dim> &> fluxes("numerical flux");
    fluxes.template add<DifferentiatedFlux<dim, Vijayasundaram>>("vijayasundaram");
    fluxes.template add<DifferentiatedFlux<dim, LaxFriedrichs>>("lax-friedrichs");
    fluxes.template add<DifferentiatedFlux<dim, Roe>>("roe");
    return fluxes;
  }();
  return registry;
}

template const Registry<NumericalFlux<2>, const Gas<2> &> &numerical_fluxes<2>();
template const Registry<NumericalFlux<3>, const Gas<3> &> &numerical_fluxes<3>();
} // namespace fulmar::internal
