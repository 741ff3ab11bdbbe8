#include "output_values.h"

#include "assemblers/functional.h"
#include "physics/composite_output.h"

namespace fulmar::internal
{
namespace
{
template <int dim>
double volume_of(const HpSpace<dim> &space)
{
  double sum = 0;
  for (const SpaceCell<dim> &cell : space.cells())
    sum += cell.volume;
  return dealii::Utilities::MPI::sum(sum, space.communicator());
}

template <int dim>
auto composite_value(const Discretization<dim> &discretization, const CompositeOutput<dim> &output,
                     const Vector &w)
{
  return output.value([&](const Functional<dim> &integral)
                      { return evaluate_functional(discretization, integral, w); });
}
} // namespace

template <int dim>
double output_value(const Discretization<dim> &discretization, const Functional<dim> &output,
                    const Vector &w)
{
  if (const auto *composite = dynamic_cast<const CompositeOutput<dim> *>(&output))
    return composite_value(discretization, *composite, w).val();
  const double integral = evaluate_functional(discretization, output, w);
  return output.is_root_mean_square() ? std::sqrt(integral / volume_of(discretization.space))
                                      : integral;
}

template <int dim>
std::shared_ptr<const Functional<dim>>
estimated_integral(const Discretization<dim> &discretization,
                   const std::shared_ptr<const Functional<dim>> &output, const Vector &w,
                   const double round_off)
{
  if (const auto *composite = dynamic_cast<const CompositeOutput<dim> *>(output.get()))
    return composite->tangent(composite_value(discretization, *composite, w));
  if (!output->is_root_mean_square())
    return output;
  // Its error is then (R^2 - R_h^2) / R_h, which is never smaller than that of the root R_h.
  const double root = std::max(output_value(discretization, *output, w), round_off);
  return scaled_functional(1 / (volume_of(discretization.space) * root), output);
}

template double output_value(const Discretization<2> &, const Functional<2> &, const Vector &);
template std::shared_ptr<const Functional<2>>
estimated_integral(const Discretization<2> &, const std::shared_ptr<const Functional<2>> &,
                   const Vector &, double);
template double output_value(const Discretization<3> &, const Functional<3> &, const Vector &);
template std::shared_ptr<const Functional<3>>
estimated_integral(const Discretization<3> &, const std::shared_ptr<const Functional<3>> &,
                   const Vector &, double);
} // namespace fulmar::internal
