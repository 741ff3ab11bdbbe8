#include "algebra/preconditioners/mean_multigrid.h"

#include <deal.II/lac/solver_gmres.h>

#include "spread_system.h"

namespace fulmar::internal
{
namespace
{
/**
 * Upwind finite volumes for sound waves and entropy in a stream at Mach 0.3, on n^3 cubes with open
 * sides. The ranks have slabs, but the first of three has none.
 */
class AcousticCube
{
public:
  explicit AcousticCube(const unsigned int n) : n(n)
  {
    const unsigned int n_ranks = dealii::Utilities::MPI::n_mpi_processes(MPI_COMM_WORLD);
    const unsigned int rank = dealii::Utilities::MPI::this_mpi_process(MPI_COMM_WORLD);
    const unsigned int n_idle = n_ranks > 2 ? 1 : 0;
    const auto start = [&](const unsigned int r)
    { return (std::max(r, n_idle) - n_idle) * n / (n_ranks - n_idle) * n * n; };
    lay_out(start(rank), start(rank + 1));

    matrix.emplace(layout);
    for (unsigned int k = 0; k < axes.size(); ++k)
      for (unsigned int side = 0; side < 2; ++side)
        add_waves(axes[k], side == 0 ? 1 : -1, false, matrix->couplings[k][side]);
    for (auto &diagonal : matrix->diagonals)
      for (unsigned int face = 0; face < 6; ++face)
        add_waves(face / 2, face % 2 == 0 ? 1 : -1, true, diagonal);
  }

  Vector random_vector()
  {
    Vector x(layout.partitioner);
    for (double &entry : x)
      entry = random();
    return x;
  }

  BlockLayout layout;
  std::optional<CoarseMatrix<5>> matrix;

private:
  void lay_out(const unsigned int first, const unsigned int end)
  {
    dealii::IndexSet owned(5 * n * n * n);
    dealii::IndexSet ghosts(owned.size());
    owned.add_range(5 * first, 5 * end);
    if (first < end)
      ghosts.add_range(5 * (std::max(first, n * n) - n * n), 5 * std::min(end + n * n, n * n * n));
    ghosts.subtract_set(owned);
    layout.partitioner =
        std::make_shared<dealii::Utilities::MPI::Partitioner>(owned, ghosts, MPI_COMM_WORLD);
    layout.n_owned_blocks = end - first;
    for (unsigned int i = 0; i < end - first + ghosts.n_elements() / 5; ++i)
      layout.blocks.push_back({5 * i, 5, {}, {}});

    for (unsigned int axis = 0, stride = 1; axis < 3; ++axis, stride *= n)
      for (unsigned int i = 0; i < n * n * n; ++i)
        if (i / stride % n + 1 < n &&
            (owned.is_element(5 * i) || owned.is_element(5 * (i + stride))))
        {
          layout.add_coupling({{layout.partitioner->global_to_local(5 * i) / 5,
                                layout.partitioner->global_to_local(5 * (i + stride)) / 5}},
                              {{&no_points, &no_points}});
          axes.push_back(axis);
        }
  }

  /// The unknowns are the pressure, the velocity and the entropy.
  static void add_waves(const unsigned int axis, const double sign, const bool are_leaving,
                        CoarseMatrix<5>::Block &block)
  {
    const double drift = sign * std::array{0.28, 0.1, 0.05}[axis];
    const auto part = [&](const double speed)
    { return static_cast<float>(are_leaving ? std::max(speed, 0.) : std::min(speed, 0.)); };
    const unsigned int u = 1 + axis;
    const float mean = (part(drift + sign) + part(drift - sign)) / 2;
    for (unsigned int c = 0; c < 5; ++c)
      block[6 * c] += c == 0 || c == u ? mean : part(drift);
    for (const unsigned int entry : {u, 5 * u})
      block[entry] += (part(drift + sign) - part(drift - sign)) / 2;
  }

  unsigned int n;
  ShapeTable no_points;
  std::vector<unsigned int> axes;
  tests::RandomNumbers random;
};

struct CubeOperator
{
  std::function<void(Vector &, const Vector &)> vmult;
};

/// Those of GMRES with the multigrid, which must find a random solution.
unsigned int iterations_on_cube(const unsigned int n, const bool transposed)
{
  AcousticCube cube(n);
  const MeanSmoother<5> smoother(*cube.matrix);
  const MeanMultigrid<5> multigrid(*cube.matrix);
  const CubeOperator product{[&](Vector &result, const Vector &x)
                             {
                               result = 0;
                               smoother.subtract_product(result, x, transposed);
                               result *= -1;
                             }};
  Vector solution = cube.random_vector();
  solution.add(1);
  Vector x(cube.layout.partitioner);
  Vector b = x;
  product.vmult(b, solution);

  dealii::ReductionControl control(60, 0, 1e-9);
  dealii::PrimitiveVectorMemory<Vector> memory;
  dealii::SolverGMRES<Vector>(control, memory,
                              dealii::SolverGMRES<Vector>::AdditionalData(62, true))
      .solve(product, x, b, CubeOperator{[&](Vector &result, const Vector &defect) {
               multigrid.solve(result, defect, transposed);
             }});
  EXPECT_TRUE(are_close(x, solution, 1e-6));
  return control.last_step();
}
} // namespace

TEST(MeanMultigridParallel, NeedsFewMoreIterationsOnTwentySevenTimesTheCells)
{
  for (const bool transposed : {false, true})
    EXPECT_LE(iterations_on_cube(30, transposed), 1.6 * iterations_on_cube(10, transposed));
}

TEST(MeanMultigridParallel, HasItsExactTranspose)
{
  AcousticCube cube(20);
  const MeanMultigrid<5> multigrid(*cube.matrix);
  const Vector x = cube.random_vector();
  const Vector y = cube.random_vector();
  Vector forward = x;
  Vector backward = x;
  multigrid.solve(forward, x, false);
  multigrid.solve(backward, y, true);
  EXPECT_NEAR(forward * y, backward * x, 1e-12 * forward.l2_norm() * y.l2_norm());
}

TEST(MeanMultigridParallel, JoinsCellsIntoTheGalerkinMatrix)
{
  AcousticCube cube(9);
  const Aggregation<5> aggregation(*cube.matrix, 3);
  Vector means = aggregation.make_vector();
  EXPECT_LT(means.size(), cube.layout.partitioner->size() / 5);
  std::copy_n(cube.random_vector().begin(), means.locally_owned_size(), means.begin());

  Vector spread(cube.layout.partitioner);
  Vector product = spread;
  aggregation.add_prolonged(spread, means);
  MeanSmoother<5>(*cube.matrix).subtract_product(product, spread, false);
  Vector expected = means;
  aggregation.restrict_to(expected, product);
  Vector found = aggregation.make_vector();
  MeanSmoother<5>(aggregation.matrix()).subtract_product(found, means, false);
  EXPECT_TRUE(are_close(found, expected, 1e-5));
}
} // namespace fulmar::internal
