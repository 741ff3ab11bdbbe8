#include <fulmar/base/tune.h>
#include <fulmar/estimation/error_bar.h>

namespace fulmar::internal
{

template <int dim>
ErrorBar error_bar(const Estimate<dim> &estimate, const std::vector<Regularity> &regularities,
                   const MPI_Comm communicator)
{
  double smooth_squares = 0;
  double singular = 0;
  double geometry = 0;
  double sum = 0;
  for (unsigned int k = 0; k < estimate.cells.size(); ++k)
  {
    const CellEstimate<dim> &cell = estimate.cells[k];
    if (regularities[k] == Regularity::corner)
      singular += TUNE(BARS, 2) * cell.indicator();
    if (regularities[k] == Regularity::shock)
      singular += TUNE(BARH, 0.5) * cell.indicator();
    if (regularities[k] != Regularity::corner)
      smooth_squares += cell.indicator() * cell.indicator();
    geometry += cell.geometry;
    sum += cell.indicator();
  }
  for (double *part : {&smooth_squares, &singular, &geometry, &sum})
    *part = dealii::Utilities::MPI::sum(*part, communicator);

  ErrorBar bar;
  bar.discretization = std::max(TUNE(BARC, 1) * std::abs(estimate.correction),
                                std::hypot(TUNE(BARQ, 1.25) * std::sqrt(smooth_squares), singular));
  bar.geometry = TUNE(BARG, 0.2) * std::abs(geometry);
  bar.algebraic = TUNE(BARA, 0.1) * estimate.algebraic_error + estimate.unsolved_share * sum;
  if (TUNE(STATS, 0))
    std::printf("STAT %.14e %.3e %.3e %.3e %.3e %.3e %.3e %.3e\n",
                estimate.value + estimate.correction, estimate.correction, estimate.eta_I, sum,
                std::sqrt(smooth_squares), singular, geometry, estimate.algebraic_error);
  return bar;
}

template ErrorBar error_bar(const Estimate<2> &, const std::vector<Regularity> &, MPI_Comm);
} // namespace fulmar::internal
