#include <fulmar/estimation/error_bar.h>

namespace fulmar::internal
{
namespace
{
// What the correction may leave, over the indicators. Each is a bound on measured ratios.
constexpr double smooth_remainder = 1.25;
constexpr double corner_remainder = 2;
constexpr double kink_remainder = 3;
constexpr double mixing_remainder = 1;

/// The same at shocks, and at their feet.
struct ShockRemainders
{
  double shock;
  double foot;
};
constexpr ShockRemainders at_captured_shock = {0.5, 3};
constexpr ShockRemainders in_profile = {0.05, 0.5};

// What the correction leaves in a flow with profiles: of the sum of their terms, of the sum of
// those terms' sizes, of the other viscosity's correction, and of the rest of the correction.
constexpr double profile_remainder = 0.25;
constexpr double noise_remainder = 0.008;
constexpr double viscous_remainder = 0.5;
constexpr double inviscid_remainder = 0.4;

/// The correction is taken on the more exact wall.
constexpr double geometry_remainder = 0.2;

/// The multiple of a cell's indicator that adds in full.
double coherent_share(const Regularity regularity, const ShockRemainders &remainders)
{
  switch (regularity)
  {
  case Regularity::corner:
    return corner_remainder;
  case Regularity::kink:
    return kink_remainder;
  case Regularity::shock:
    return remainders.shock;
  case Regularity::shock_foot:
    return remainders.foot;
  case Regularity::shock_origin:
    return kink_remainder + 2 * remainders.foot;
  default:
    return 0;
  }
}
} // namespace

void ErrorBar::confirm_profiles(const double change)
{
  // Two values may agree by luck.
  constexpr double least_share = 0.25;
  if (profile == 0)
    return;
  const double of_mesh = mesh();
  const double least = profile_noise + least_share * (profile - profile_noise);
  profile = std::min(profile, std::max(least, std::abs(change)));
  discretization = std::hypot(of_mesh, profile);
}

template <int dim>
ErrorBar error_bar(const Estimate<dim> &estimate, const std::vector<Regularity> &regularities,
                   const MPI_Comm communicator)
{
  double squares = 0;
  double singular = 0;
  double geometry = 0;
  double all = 0;
  double viscosity = 0;
  double profile = 0;
  double profile_sizes = 0;
  double slip_line = 0;
  for (unsigned int k = 0; k < estimate.cells.size(); ++k)
  {
    const CellEstimate<dim> &cell = estimate.cells[k];
    const bool is_smoothed = cell.is_in_profile() && estimate.has_sound_step;
    const double indicator =
        (is_smoothed && regularities[k] == Regularity::shock ? profile_share : 1) *
        cell.indicator();
    if (regularities[k] != Regularity::corner)
      squares += indicator * indicator;
    singular +=
        coherent_share(regularities[k], is_smoothed ? in_profile : at_captured_shock) * indicator +
        mixing_remainder * cell.mixing;
    geometry += cell.geometry;
    all += indicator;
    viscosity += cell.viscosity;
    profile += cell.profile;
    slip_line += cell.slip_line;
    profile_sizes += std::abs(cell.profile);
  }
  for (double *sum :
       {&squares, &singular, &geometry, &all, &viscosity, &profile, &profile_sizes, &slip_line})
    *sum = dealii::Utilities::MPI::sum(*sum, communicator);

  const double of_correction =
      profile_sizes > 0 && estimate.has_sound_step
          ? inviscid_remainder * std::abs(estimate.correction - profile - viscosity - slip_line) +
                viscous_remainder * std::abs(viscosity)
          : std::abs(estimate.correction - profile);
  ErrorBar bar;
  bar.profile_noise = noise_remainder * profile_sizes;
  bar.profile = profile_remainder * std::abs(profile) + bar.profile_noise;
  bar.discretization = std::hypot(
      bar.profile,
      std::max(of_correction, std::hypot(smooth_remainder * std::sqrt(squares), singular)));
  bar.geometry = geometry_remainder * std::abs(geometry);
  bar.algebraic = estimate.algebraic_error + estimate.unsolved_share * all;
  return bar;
}

template ErrorBar error_bar(const Estimate<2> &, const std::vector<Regularity> &, MPI_Comm);
template ErrorBar error_bar(const Estimate<3> &, const std::vector<Regularity> &, MPI_Comm);
} // namespace fulmar::internal
