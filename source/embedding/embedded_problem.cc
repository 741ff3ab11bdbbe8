#include "embedded_problem.h"

#include <fulmar/algebra/shared_failure.h>
#include <fulmar/assemblers/shock_capturing.h>

namespace fulmar::internal
{
namespace
{
template <int dim>
void check_condition(const EulerEquations<dim> &equations, const SpaceFace<dim> &face)
{
  const std::string id = std::to_string(face.boundary_id);
  const auto found = equations.boundaries.find(face.boundary_id);
  if (found == equations.boundaries.end() || !found->second)
    throw InputError("The boundary id " + id +
                     " has no condition. Give it one in EulerEquations::boundaries.");

  const State<dim> at_rest = equations.gas().state(1, {}, 1);
  if (found->second->lift_derivative(at_rest, boundary_point(face.points[0], 0)) != State<dim>{})
    throw InputError("The condition of the boundary id " + id +
                     " depends on the lift, which no sparse matrix can hold. Leave "
                     "BoundaryContext::vortex_centre empty.");
}

template <int dim>
EulerProblem<dim> checked_problem(const EulerEquations<dim> &equations, const HpSpace<dim> &space)
{
  with_shared_failure<InputError>(space.communicator(),
                                  [&]
                                  {
                                    for (const SpaceFace<dim> &face : space.faces())
                                      if (face.at_boundary())
                                        check_condition(equations, face);
                                  });
  return {equations.gas(),
          equations.flux(),
          equations.boundaries,
          shock_capturings<dim>().create(equations.shock_capturing ? "residual" : "none"),
          nullptr,
          {},
          equations.source};
}
} // namespace

template <int dim>
EmbeddedProblem<dim>::EmbeddedProblem(const dealii::Mapping<dim> &mapping,
                                      const dealii::DoFHandler<dim> &dof_handler,
                                      const EulerEquations<dim> &equations)
    : space(mapping, dof_handler),
      problem(checked_problem(equations, space.inner())), discretization{space.inner(), problem}
{
}

template <int dim>
void check_output(const Functional<dim> &output, const HpSpace<dim> &space)
{
  const auto is_taken = [&](const SpaceFace<dim> &face)
  { return face.at_boundary() && output.acts_on(face.boundary_id); };
  if (!dealii::Utilities::MPI::logical_or(
          output.acts_on_volume() ||
              std::any_of(space.faces().begin(), space.faces().end(), is_taken),
          space.communicator()))
    throw InputError("The output acts on no boundary of this mesh. Give the boundary ids of a "
                     "force in OutputContext::body, and of others in OutputContext::chosen.");
}

template struct EmbeddedProblem<2>;
template void check_output(const Functional<2> &, const HpSpace<2> &);
template struct EmbeddedProblem<3>;
template void check_output(const Functional<3> &, const HpSpace<3> &);
} // namespace fulmar::internal
