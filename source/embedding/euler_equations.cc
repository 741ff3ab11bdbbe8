#include <fulmar/base/errors.h>
#include <fulmar/embedding/euler_equations.h>

namespace fulmar
{
template <int dim>
EulerEquations<dim>::EulerEquations(
    const BoundaryContext<dim> &context,
    const std::map<dealii::types::boundary_id, std::string> &condition_names)
    : perfect_gas(context.free_stream.gas), numerical_flux(internal::with_defaults(context).flux)
{
  if (!(perfect_gas.gamma > 1))
    throw InputError("The gas has a gamma of " + std::to_string(perfect_gas.gamma) +
                     ". It must be above 1.");
  for (const auto &[id, name] : condition_names)
    boundaries[id] = built_in_condition(name, context);
}

template <int dim>
std::shared_ptr<const NumericalFlux<dim>> built_in_flux(const std::string &name,
                                                        const Gas<dim> &gas)
{
  return internal::numerical_fluxes<dim>().create(name, gas);
}

template <int dim>
std::shared_ptr<const BoundaryCondition<dim>>
built_in_condition(const std::string &name, const BoundaryContext<dim> &context)
{
  return internal::boundary_kinds<dim>().create(name, context);
}

template <int dim>
std::shared_ptr<const Functional<dim>> built_in_output(const std::string &name,
                                                       const OutputContext<dim> &context)
{
  return internal::functionals<dim>().create(name, context);
}

template class EulerEquations<2>;
template std::shared_ptr<const NumericalFlux<2>> built_in_flux(const std::string &, const Gas<2> &);
template std::shared_ptr<const BoundaryCondition<2>> built_in_condition(const std::string &,
                                                                        const BoundaryContext<2> &);
template std::shared_ptr<const Functional<2>> built_in_output(const std::string &,
                                                              const OutputContext<2> &);

template class EulerEquations<3>;
template std::shared_ptr<const NumericalFlux<3>> built_in_flux(const std::string &, const Gas<3> &);
template std::shared_ptr<const BoundaryCondition<3>> built_in_condition(const std::string &,
                                                                        const BoundaryContext<3> &);
template std::shared_ptr<const Functional<3>> built_in_output(const std::string &,
                                                              const OutputContext<3> &);
} // namespace fulmar
