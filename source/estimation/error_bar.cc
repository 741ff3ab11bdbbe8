#include <fulmar/base/tune.h>
#include <fulmar/estimation/error_bar.h>

namespace fulmar::internal
{
template <int dim>
ErrorBar error_bar(const Estimate<dim> &estimate, const MPI_Comm communicator)
{
  ErrorBar bar;
  double squares = 0, geom = 0;
  for (const CellEstimate<dim> &cell : estimate.cells)
  {
    bar.indicator_sum += cell.indicator();
    squares += cell.indicator() * cell.indicator();
    geom += std::abs(cell.geometry);
  }
  bar.indicator_sum = dealii::Utilities::MPI::sum(bar.indicator_sum, communicator);
  squares = dealii::Utilities::MPI::sum(squares, communicator);
  bar.discretization = std::max(std::abs(estimate.correction), TUNE(BARQ, 1) * std::sqrt(squares));
  bar.algebraic = estimate.algebraic_error;
  if (TUNE(STATS, 0))
    std::printf("STAT %.14e corr %.2e etaI %.2e sum %.2e rss %.2e geom %.2e alg %.1e\n",
                estimate.value + estimate.correction, estimate.correction, estimate.eta_I,
                bar.indicator_sum, std::sqrt(squares), geom, bar.algebraic);
  return bar;
}

template ErrorBar error_bar(const Estimate<2> &, MPI_Comm);
} // namespace fulmar::internal
