#include <fulmar/estimation/error_bar.h>

namespace fulmar::internal
{
namespace
{
// What the correction may leave, over the indicators. Each is a bound on measured ratios.
constexpr double smooth_remainder = 1.25;
constexpr double corner_remainder = 2;
constexpr double shock_remainder = 0.5;
constexpr double shock_foot_remainder = 3;
constexpr double mixing_remainder = 2;

/// The correction is taken on the more exact wall.
constexpr double geometry_remainder = 0.2;

} // namespace

template <int dim>
ErrorBar error_bar(const Estimate<dim> &estimate, const std::vector<Regularity> &regularities,
                   const MPI_Comm communicator)
{
  double squares = 0;
  double singular = 0;
  double geometry = 0;
  double all = 0;
  for (unsigned int k = 0; k < estimate.cells.size(); ++k)
  {
    const double indicator = estimate.cells[k].indicator();
    if (regularities[k] == Regularity::corner)
      singular += corner_remainder * indicator;
    else
      squares += indicator * indicator;
    if (regularities[k] == Regularity::shock)
      singular += shock_remainder * indicator;
    if (regularities[k] == Regularity::shock_foot)
      singular += shock_foot_remainder * indicator;
    singular += mixing_remainder * estimate.cells[k].mixing;
    geometry += estimate.cells[k].geometry;
    all += indicator;
  }
  for (double *sum : {&squares, &singular, &geometry, &all})
    *sum = dealii::Utilities::MPI::sum(*sum, communicator);

  ErrorBar bar;
  bar.discretization = std::max(std::abs(estimate.correction),
                                std::hypot(smooth_remainder * std::sqrt(squares), singular));
  bar.geometry = geometry_remainder * std::abs(geometry);
  bar.algebraic = estimate.algebraic_error + estimate.unsolved_share * all;
  return bar;
}

template ErrorBar error_bar(const Estimate<2> &, const std::vector<Regularity> &, MPI_Comm);
template ErrorBar error_bar(const Estimate<3> &, const std::vector<Regularity> &, MPI_Comm);
} // namespace fulmar::internal
