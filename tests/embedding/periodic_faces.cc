#include <fulmar/physics/differentiated.h>

#include <deal.II/grid/grid_tools.h>

#include "vortex_application.h"

namespace fulmar::tests::vortex_application
{
namespace
{
State<2> periodic_state(const Point2 &x)
{
  const double phase = 2 * M_PI * x[1] + x[0];
  return Gas<2>().state(1 + 0.1 * std::sin(phase), Point2(0.5 + 0.05 * std::cos(phase), 0.3),
                        0.7 + 0.05 * std::sin(phase + 1));
}

/// The source is the state's divergence, by central differences of fourth order.
EulerEquations<2> periodic_equations()
{
  BoundaryContext<2> outside;
  outside.state = periodic_state;
  EulerEquations<2> result(outside, {{0, "far field"}, {1, "far field"}});
  result.source = make_source_term<2>(
      [](const auto & /*w*/, const Point2 &x)
      {
        constexpr double step = 1e-3;
        const Point2 rise(1, 2 * M_PI);
        State<2> sum{};
        for (const auto &[shift, weight] : {std::pair(1., 8.), {-1., -8.}, {2., -1.}, {-2., 1.}})
          internal::add(sum, weight / (12 * step),
                        Gas<2>().flux(periodic_state(x + Point2(shift * step, 0)), rise));
        return sum;
      });
  return result;
}

template <typename Mesh>
void join_top_and_bottom(Mesh &mesh)
{
  std::vector<dealii::GridTools::PeriodicFacePair<typename Mesh::cell_iterator>> pairs;
  dealii::GridTools::collect_periodic_faces(mesh, 2, 3, 1, pairs);
  mesh.add_periodicity(pairs);
}

double periodic_error(const dealii::Triangulation<2> &mesh, const Elements &elements,
                      const dealii::Mapping<2> &mapping)
{
  OutputContext<2> context;
  context.exact_solution = periodic_state;
  Application application(mesh, elements);
  const Assembler assembler(mapping, application.dofs, periodic_equations());
  return assembler.evaluate(*built_in_output("density_error", context),
                            application.solve_flow(assembler, periodic_state));
}
} // namespace

TEST(PeriodicFacesParallel, KeepTheFullOrderWithHangingNodesAcrossThem)
{
  std::vector<double> errors;
  for (const unsigned int n_refinements : {2, 3})
  {
    Forest mesh(MPI_COMM_WORLD);
    dealii::GridGenerator::hyper_cube(mesh, 0, 1, true);
    join_top_and_bottom(mesh);
    mesh.refine_global(n_refinements);
    for (const auto &cell : mesh.active_cell_iterators())
      if (cell->is_locally_owned() && cell->center()[1] < 0.25)
        cell->set_refine_flag();
    mesh.execute_coarsening_and_refinement();
    errors.push_back(periodic_error(mesh, systems<dealii::FE_DGQ<2>>({3}), dealii::MappingQ<2>(1)));
  }
  EXPECT_GT(std::log2(errors[0] / errors[1]), 3.7);
}

TEST(PeriodicFaces, KeepTheFullOrderOnTriangles)
{
  std::vector<double> errors;
  for (const unsigned int n : {6, 12})
  {
    dealii::Triangulation<2> mesh;
    dealii::GridGenerator::subdivided_hyper_cube_with_simplices(mesh, n);
    std::map<long, dealii::GridTools::PeriodicFacePair<dealii::Triangulation<2>::cell_iterator>>
        columns;
    for (const auto &cell : mesh.cell_iterators())
      for (const unsigned int f : cell->face_indices())
        if (const Point2 x = cell->face(f)->center(); std::abs(x[1] - 0.5) > 0.499)
        {
          auto &pair = columns[std::lround(2 * n * x[0])];
          pair.cell[std::lround(x[1])] = cell;
          pair.face_idx[std::lround(x[1])] = f;
          pair.orientation = internal::standard_orientation;
        }
    std::vector<dealii::GridTools::PeriodicFacePair<dealii::Triangulation<2>::cell_iterator>> pairs;
    pairs.reserve(n);
    for (const auto &column : columns)
      pairs.push_back(column.second);
    mesh.add_periodicity(pairs);
    errors.push_back(periodic_error(mesh, systems<dealii::FE_SimplexDGP<2>>({2}),
                                    dealii::MappingFE<2>(dealii::FE_SimplexP<2>(1))));
  }
  EXPECT_GT(std::log2(errors[0] / errors[1]), 2.7);
}
} // namespace fulmar::tests::vortex_application
