#pragma once

#include <gtest/gtest.h>

#include "assemblers/functional.h"
#include "external_flow.h"
#include "geometry/generation/first_mesh.h"
#include "geometry/sections/naca_section.h"
#include "solvers/adjoint_solver.h"
#include "solvers/nonlinear_solver.h"
#include "spaces.h"

namespace fulmar::tests
{
/// A converged solution, with all that it refers to and the Jacobian at it.
template <int dim>
struct SolvedFlowIn
{
  using SpacePointer = std::shared_ptr<internal::HpSpace<dim>>;
  using Guess = std::function<State<dim>(const dealii::Point<dim> &)>;

  SolvedFlowIn(const SpacePointer &space, const internal::EulerProblem<dim> &problem,
               const Guess &guess)
      : SolvedFlowIn(space, problem, internal::project<dim>(*space, guess))
  {
  }

  SolvedFlowIn(SpacePointer own_space, internal::EulerProblem<dim> own_problem,
               const internal::Vector &guess)
      : space(std::move(own_space)), problem(std::move(own_problem)),
        system({*space, problem}, Linearization::jacobian), w(guess)
  {
    internal::NonlinearControl control;
    control.tolerance = 1e-11;
    outcome = internal::solve_nonlinear(system, w, control);
    EXPECT_TRUE(outcome.converged) << "The residual is " << outcome.residual;
    system.assemble(w);
  }

  double value(const Functional<dim> &functional) const
  {
    return internal::evaluate_functional(system.discretization, functional, w);
  }

  internal::Vector adjoint(const Functional<dim> &functional)
  {
    internal::Vector z = space->make_vector();
    internal::solve_adjoint(system, functional, w, z, 1e-11);
    return z;
  }

  SpacePointer space;
  internal::EulerProblem<dim> problem;
  internal::LinearizedSystem<dim> system;
  internal::Vector w;
  internal::NonlinearState outcome;
};

using SolvedFlow = SolvedFlowIn<2>;

/// At Mach 0.5 and 2 degrees in unbounded flow, from the full potential equation.
constexpr double naca0012_lift = 0.28653976;
constexpr double naca0012_moment = -0.00294894;

inline const TriangleMesh &naca0012_mesh()
{
  static const TriangleMesh mesh =
      internal::first_mesh(internal::naca_section("naca0012"), {0.25, 0}, 50);
  return mesh;
}

/// Starts from the free stream.
inline SolvedFlow solve_naca0012(const ExternalFlow &flow, const Space::DegreeOf &degree_of,
                                 const MPI_Comm communicator = MPI_COMM_WORLD)
{
  return {triangle_space(naca0012_mesh(), degree_of, communicator), flow.problem(),
          [&](const auto & /*point*/) { return flow.free_stream().state(); }};
}
} // namespace fulmar::tests
