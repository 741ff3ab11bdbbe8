#pragma once

#include <fulmar/embedding/euler_assembler.h>
#include <fulmar/internal/versions.h>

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

template <typename Element, int dim = Element::dimension>
dealii::hp::FECollection<dim> systems(const std::vector<unsigned int> &degrees)
{
  dealii::hp::FECollection<dim> elements;
  for (const unsigned int degree : degrees)
    elements.push_back(dealii::FESystem<dim>(Element(degree), dim + 2));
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

constexpr double depth = 0.25;

/// The ring, extruded between planes with the boundary ids 4 and 5.
inline void make_solid_ring(dealii::Triangulation<3> &mesh)
{
  dealii::Triangulation<2> section;
  dealii::GridGenerator::quarter_hyper_shell(section, {}, 1, supersonic_vortex::outer_radius, 6,
                                             true);
  dealii::GridGenerator::extrude_triangulation(section, 2, depth, mesh);
  mesh.set_all_manifold_ids(0);
  mesh.set_manifold(0, dealii::CylindricalManifold<3>(2));
}

template <int dim>
void refine_a_sector(dealii::Triangulation<dim> &mesh)
{
  for (const auto &cell : mesh.active_cell_iterators())
    if (cell->is_locally_owned() && std::abs(cell->center()[0] - 0.75) < 0.2)
      cell->set_refine_flag();
  mesh.execute_coarsening_and_refinement();
}

template <int dim>
State<dim> exact_state(const dealii::Point<dim> &x)
{
  const State<2> w = supersonic_vortex::state({x[0], x[1]});
  State<dim> result{{w[0], w[1], w[2]}};
  result[dim + 1] = w[3];
  return result;
}

template <int dim = 2>
EulerEquations<dim> equations()
{
  BoundaryContext<dim> context;
  context.state = exact_state<dim>;
  return EulerEquations<dim>(context, {{0, "wall"},
                                       {1, "wall"},
                                       {2, "far field"},
                                       {3, "far field"},
                                       {4, "symmetry"},
                                       {5, "symmetry"}});
}

/// Its true value is supersonic_vortex::exact_outer_force(), times the depth of a solid ring.
template <int dim = 2>
std::shared_ptr<const Functional<dim>> outer_force()
{
  OutputContext<dim> context;
  context.free_stream.mach = std::sqrt(2.);
  context.body = {1};
  return built_in_output("drag", context);
}

template <int dim = 2>
std::shared_ptr<const Functional<dim>> density_error()
{
  OutputContext<dim> context;
  context.exact_solution = exact_state<dim>;
  return built_in_output("density_error", context);
}

/// The elements alternate irregularly, but alike on any partition, and the numbers are shuffled.
template <int dim>
struct Application
{
  using Assembler = EulerAssembler<dim>;
  using Vector = typename Assembler::Vector;

  Application(const dealii::Triangulation<dim> &mesh, const dealii::hp::FECollection<dim> &elements)
      : dofs(mesh)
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
    add_periodic_subfaces(pattern);
    matrix.reinit(dofs.locally_owned_dofs(), pattern, internal::communicator_of(dofs), true);
  }

  Vector random_vector(const std::string &seed) const
  {
    RandomNumbers random(seed);
    Vector vector(dofs.locally_owned_dofs(), internal::communicator_of(dofs));
    std::generate(vector.begin(), vector.end(), std::ref(random));
    return vector;
  }

  Vector product(const Vector &vector) const
  {
    Vector result = vector;
    matrix.vmult(result, vector);
    return result;
  }

  Vector solve(const Vector &right_hand_side) const
  {
    Vector solution = right_hand_side;
    dealii::SolverControl control;
    dealii::TrilinosWrappers::SolverDirect(control).solve(matrix, solution, right_hand_side);
    return solution;
  }

  /// Of the two finer cells beyond a periodic face, deal.II's pattern has only the first.
  void add_periodic_subfaces(dealii::DynamicSparsityPattern &pattern) const
  {
    for (const auto &cell : dofs.active_cell_iterators())
      for (const unsigned int f : cell->face_indices())
        if (!cell->is_artificial() && cell->has_periodic_neighbor(f) &&
            cell->periodic_neighbor_is_coarser(f) && !cell->periodic_neighbor(f)->is_artificial())
        {
          std::vector<dealii::types::global_dof_index> own(cell->get_fe().n_dofs_per_cell());
          auto both = own;
          cell->get_dof_indices(own);
          both.resize(cell->periodic_neighbor(f)->get_fe().n_dofs_per_cell());
          cell->periodic_neighbor(f)->get_dof_indices(both);
          both.insert(both.end(), own.begin(), own.end());
          for (const auto row : both)
            pattern.add_entries(row, both.begin(), both.end());
        }
  }

  Vector solve_flow(const Assembler &assembler,
                    const StateField<dim> &first_guess = exact_state<dim>)
  {
    Vector state = assembler.project(first_guess);
    for (unsigned int n = 0; n < 30; ++n)
    {
      const Vector residual = assembler.assemble_residual(state);
      if (residual.l2_norm() < 1e-11)
        return state;
      assembler.assemble_jacobian(state, matrix, 1 / residual.norm_sqr());
      Vector step = solve(residual);
      step *= -1;
      state.add(assembler.safe_step_fraction(state, step), step);
    }
    ADD_FAILURE() << "Newton's method did not converge";
    return state;
  }

  OutputEstimate estimate(const Assembler &assembler, const Functional<dim> &output,
                          const Vector &state)
  {
    assembler.assemble_transposed_jacobian(state, matrix);
    return assembler.estimate(output, state, solve(assembler.assemble_derivative(output, state)));
  }

  dealii::DoFHandler<dim> dofs;
  typename Assembler::Matrix matrix;
};
} // namespace fulmar::tests::vortex_application
