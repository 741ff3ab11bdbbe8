#pragma once

#include <fulmar/embedding/euler_assembler.h>

#include <deal.II/distributed/tria.h>
#include <deal.II/dofs/dof_renumbering.h>
#include <deal.II/dofs/dof_tools.h>
#include <deal.II/fe/fe_dgp.h>
#include <deal.II/fe/fe_dgq.h>
#include <deal.II/fe/fe_simplex_p.h>
#include <deal.II/fe/fe_system.h>
#include <deal.II/fe/mapping_fe.h>
#include <deal.II/fe/mapping_q.h>
#include <deal.II/grid/grid_generator.h>
#include <deal.II/grid/manifold_lib.h>
#include <deal.II/lac/dynamic_sparsity_pattern.h>
#include <deal.II/lac/trilinos_solver.h>

#include <gtest/gtest.h>

#include "support/random_numbers.h"
#include "support/supersonic_vortex.h"

/// The supersonic vortex, as an application would set it up.
namespace fulmar::tests::vortex_application
{
using Assembler = EulerAssembler<2>;
using Elements = dealii::hp::FECollection<2>;
using Forest = dealii::parallel::distributed::Triangulation<2>;

template <typename Element>
Elements systems(const std::vector<unsigned int> &degrees)
{
  Elements elements;
  for (const unsigned int degree : degrees)
    elements.push_back(dealii::FESystem<2>(Element(degree), 4));
  return elements;
}

/// The boundary ids are 0 inside, 1 outside, and 2 and 3 at the ends.
inline void make_ring(dealii::Triangulation<2> &mesh, const unsigned int n_refinements)
{
  dealii::GridGenerator::quarter_hyper_shell(mesh, {}, 1, supersonic_vortex::outer_radius, 4, true);
  mesh.refine_global(n_refinements);
}

inline void make_ring_of_triangles(dealii::Triangulation<2> &mesh, const unsigned int n_refinements)
{
  dealii::Triangulation<2> quadrilaterals;
  make_ring(quadrilaterals, 0);
  dealii::GridGenerator::convert_hypercube_to_simplex_mesh(quadrilaterals, mesh);
  mesh.set_all_manifold_ids(0);
  mesh.set_manifold(0, dealii::SphericalManifold<2>());

  // The conversion leaves the new vertices on the chords.
  for (const auto &face : mesh.active_face_iterators())
    if (face->boundary_id() < 2)
      for (const unsigned int v : face->vertex_indices())
        face->vertex(v) *= (face->boundary_id() == 0 ? 1 : supersonic_vortex::outer_radius) /
                           face->vertex(v).norm();
  mesh.refine_global(n_refinements);
}

inline void refine_a_sector(dealii::Triangulation<2> &mesh)
{
  for (const auto &cell : mesh.active_cell_iterators())
    if (cell->is_locally_owned() && std::abs(cell->center()[0] - 0.75) < 0.2)
      cell->set_refine_flag();
  mesh.execute_coarsening_and_refinement();
}

inline EulerEquations<2> equations()
{
  BoundaryContext<2> context;
  context.state = supersonic_vortex::state;
  return EulerEquations<2>(context, {{0, "wall"}, {1, "wall"}, {2, "far field"}, {3, "far field"}});
}

/// Its true value is supersonic_vortex::exact_outer_force().
inline std::shared_ptr<const Functional<2>> outer_force()
{
  OutputContext<2> context;
  context.free_stream.mach = std::sqrt(2.);
  context.body = {1};
  return built_in_output("drag", context);
}

inline std::shared_ptr<const Functional<2>> density_error()
{
  OutputContext<2> context;
  context.exact_solution = supersonic_vortex::state;
  return built_in_output("density_error", context);
}

/// The elements alternate irregularly, but alike on any partition, and the numbers are shuffled.
struct Application
{
  Application(const dealii::Triangulation<2> &mesh, const Elements &elements) : dofs(mesh)
  {
    for (const auto &cell : dofs.active_cell_iterators())
      if (cell->is_locally_owned())
        cell->set_active_fe_index(RandomNumbers(cell->id().to_string()).below(elements.size()));
    dofs.distribute_dofs(elements);
    dealii::DoFRenumbering::component_wise(dofs);
    std::vector<dealii::types::global_dof_index> numbers;
    dofs.locally_owned_dofs().fill_index_vector(numbers);
    std::shuffle(numbers.begin(), numbers.end(), std::mt19937());
    dofs.renumber_dofs(numbers);

    dealii::DynamicSparsityPattern pattern(dofs.n_dofs());
    dealii::DoFTools::make_flux_sparsity_pattern(dofs, pattern);
    matrix.reinit(dofs.locally_owned_dofs(), pattern, dofs.get_communicator(), true);
  }

  Assembler::Vector random_vector(const std::string &seed) const
  {
    RandomNumbers random(seed);
    Assembler::Vector vector(dofs.locally_owned_dofs(), dofs.get_communicator());
    std::generate(vector.begin(), vector.end(), std::ref(random));
    return vector;
  }

  Assembler::Vector product(const Assembler::Vector &vector) const
  {
    Assembler::Vector result = vector;
    matrix.vmult(result, vector);
    return result;
  }

  Assembler::Vector solve(const Assembler::Vector &right_hand_side) const
  {
    Assembler::Vector solution = right_hand_side;
    dealii::SolverControl control;
    dealii::TrilinosWrappers::SolverDirect(control).solve(matrix, solution, right_hand_side);
    return solution;
  }

  Assembler::Vector solve_flow(const Assembler &assembler,
                               const StateField<2> &first_guess = supersonic_vortex::state)
  {
    Assembler::Vector state = assembler.project(first_guess);
    for (unsigned int n = 0; n < 30; ++n)
    {
      const Assembler::Vector residual = assembler.assemble_residual(state);
      if (residual.l2_norm() < 1e-11)
        return state;
      assembler.assemble_jacobian(state, matrix, 1 / residual.norm_sqr());
      Assembler::Vector step = solve(residual);
      step *= -1;
      state.add(assembler.safe_step_fraction(state, step), step);
    }
    ADD_FAILURE() << "Newton's method did not converge";
    return state;
  }

  OutputEstimate estimate(const Assembler &assembler, const Functional<2> &output,
                          const Assembler::Vector &state)
  {
    assembler.assemble_transposed_jacobian(state, matrix);
    return assembler.estimate(output, state, solve(assembler.assemble_derivative(output, state)));
  }

  dealii::DoFHandler<2> dofs;
  Assembler::Matrix matrix;
};
} // namespace fulmar::tests::vortex_application
