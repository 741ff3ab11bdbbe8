#include <fulmar/base/errors.h>

#include "box_blocks.h"
#include "parallel/exchange.h"

namespace fulmar::internal
{
namespace
{
template <int dim>
PointVector<dim + 2> quadratic_field(const dealii::Point<dim> &x)
{
  return {{1, x[0], x[0] * x[dim - 1], x[1] * x[1]}};
}

/// Shears that no polynomial holds. They keep volumes, and the second keeps y.
template <int dim>
dealii::Point<dim> wavy(dealii::Point<dim> x)
{
  x[1] += 0.2 * std::sin(5 * x[0] + 2 * x[dim - 1] * (dim - 2));
  x[0] += 0.1 * std::sin(3 * x[1]);
  return x;
}

/// The height above the side y = 0 of that box.
template <int dim>
double wavy_height(dealii::Point<dim> x)
{
  x[0] -= 0.1 * std::sin(3 * x[1]);
  return x[1] - 0.2 * std::sin(5 * x[0] + 2 * x[dim - 1] * (dim - 2));
}

template <int dim>
double distance_from_wavy_side(const HpSpace<dim> &space)
{
  double largest = 0;
  for (const SpaceFace<dim> &face : space.faces())
    if (face.boundary_id == 2)
      for (const FacePoint<dim> &point : face.points)
        largest = std::max(largest, std::abs(wavy_height(point.position)));
  return dealii::Utilities::MPI::max(largest, space.communicator());
}

template <int dim>
std::map<dealii::CellId, unsigned int> all_degrees(const HpSpace<dim> &space)
{
  std::string own;
  for (const SpaceCell<dim> &cell : space.cells())
    own += id_by_block(cell.iterator).to_string() + ' ' + std::to_string(cell.degree) + ' ';
  std::map<dealii::CellId, unsigned int> degrees;
  for (const std::string &text : dealii::Utilities::MPI::all_gather(space.communicator(), own))
  {
    std::istringstream stream(text);
    for (std::string id; stream >> id;)
      stream >> degrees[dealii::CellId(id)];
  }
  return degrees;
}

template <int dim>
void expect_polynomials_carried(const unsigned int n_blocks)
{
  ForestRefinement<dim> adaptor(box_blocks<dim>(n_blocks), 5, MPI_COMM_WORLD);
  Fields<dim> first{adaptor.uniform_space(3), {}};
  const Vector vector = project<dim>(*first.space, quadratic_field<dim>);
  first.vectors = {first.space->make_vector(), vector};
  const auto before = adaptor.clone();

  Fields<dim> fields = adapt_all(adaptor, first, forest_target<dim>(1, 2));
  EXPECT_EQ(count_cells(*fields.space), count_cells(*first.space) << dim);
  for (const char *seed : {"a", "b", "c"})
  {
    fields = adapt_at_random(adaptor, fields, seed);
    EXPECT_EQ(fields.vectors[0].l2_norm(), 0);
    EXPECT_LT(tests::l2_error(*fields.space, fields.vectors[1], quadratic_field<dim>), 1e-12);
  }
  EXPECT_LT(tests::l2_error(*first.space, vector, quadratic_field<dim>), 1e-12);
  EXPECT_EQ(count_cells(*before->uniform_space(1)), count_cells(*first.space));
}

template <int dim>
void expect_merge_to_project()
{
  const auto kinked = [](const dealii::Point<dim> &x) -> PointVector<dim + 2> {
    return {{std::abs(x[0] - 0.5), std::abs(x[dim - 1] - 0.5)}};
  };
  // The best quadratic to |t| on [-1, 1] is (3 + 15 t^2) / 16.
  const auto best = [](const dealii::Point<dim> &x) -> PointVector<dim + 2>
  {
    return {{(3 + 15 * std::pow(2 * x[0] - 1, 2)) / 32,
             (3 + 15 * std::pow(2 * x[dim - 1] - 1, 2)) / 32}};
  };
  ForestRefinement<dim> adaptor(box_blocks<dim>(1), 3, MPI_COMM_WORLD);
  Fields<dim> fields = adapt_all(adaptor, {adaptor.uniform_space(1), {}}, forest_target<dim>(1, 2));
  fields.vectors = {project<dim>(*fields.space, kinked)};
  fields = adapt_all(adaptor, fields, forest_target<dim>(-1, 2));
  EXPECT_EQ(count_cells(*fields.space), 1u);
  EXPECT_LT(tests::l2_error(*fields.space, fields.vectors[0], best), 1e-13);
}

/// The divergence theorem for a constant holds in each cell only if no hanging face has a gap.
template <int dim>
void expect_no_gaps(const HpSpace<dim> &space)
{
  double largest = 0;
  std::vector<double> volumes;
  for (const SpaceCell<dim> &cell : space.cells())
  {
    dealii::Tensor<1, dim> sum;
    for (const FaceSide &side : cell.faces)
      for (const FacePoint<dim> &point : space.faces()[side.face].points)
        sum += side.sign() * point.weight * point.normal;
    largest = std::max(largest, sum.norm() / cell.surface);
    volumes.push_back(cell.volume);
  }
  EXPECT_LT(largest, 1e-11);
  EXPECT_NEAR(space.sum(volumes), 1, 1e-4);
}

template <int dim>
void expect_curved_sides(const unsigned int order)
{
  ForestRefinement<dim> adaptor(box_blocks<dim>(2, wavy<dim>), 5, MPI_COMM_WORLD);
  Fields<dim> fields{adaptor.uniform_space(2), {}};
  expect_no_gaps(*fields.space);
  expect_no_gaps(
      *ForestRefinement<dim>(box_blocks<dim>(4, wavy<dim>), 1, MPI_COMM_WORLD).uniform_space(0));
  const double first_distance = distance_from_wavy_side(*fields.space);
  EXPECT_LT(distance_from_wavy_side(*fields.space->enriched()), first_distance / 3);

  ForestRefinement<dim> uniform = adaptor;
  EXPECT_LT(distance_from_wavy_side(*adapt_all(uniform, fields, forest_target<dim>(1, 2)).space),
            first_distance * std::exp2(1. - order));

  fields = adapt_all(adaptor, fields, forest_target<dim>(0, 2, 2));
  expect_no_gaps(*fields.space);
  fields = adapt_at_random(adaptor, fields, "gaps");
  expect_no_gaps(*fields.space);
  expect_no_gaps(*fields.space->enriched());
}

template <int dim>
void expect_rings_at_corner()
{
  ForestRefinement<dim> adaptor(box_blocks<dim>(2), 2, MPI_COMM_WORLD);
  const auto space =
      adapt_all(adaptor, {adaptor.uniform_space(1), {}}, forest_target<dim>(0, 1, 4)).space;
  for (const SpaceCell<dim> &cell : space->cells())
  {
    const dealii::Point<dim> centre = cell.iterator->center();
    EXPECT_EQ(adaptor.touches_corner(cell), std::max(centre[0], centre[1]) < 1. / 32);
  }
  // Each of four splits adds 3 cells in the plane, and 7 for each cell along the edge in space.
  EXPECT_EQ(count_cells(*space), dim == 2 ? 4u + 4 * 3 : 8u + 7 * (2 + 4 + 8 + 16));
}

template <int dim>
void expect_restored()
{
  const auto blocks = box_blocks<dim>(2);
  ForestRefinement<dim> adaptor(blocks, 5, MPI_COMM_WORLD);
  const auto degrees = all_degrees(
      *adapt_at_random(
           adaptor, adapt_all(adaptor, {adaptor.uniform_space(1), {}}, forest_target<dim>(0, 1, 3)),
           "restore")
           .space);
  const auto share_of = [](const auto &all, const MPI_Comm communicator)
  {
    const auto [first, end] = even_share(all.size(), communicator);
    return StoredMesh{{}, {std::next(all.begin(), first), std::next(all.begin(), end)}, {}};
  };
  for (const MPI_Comm communicator : {MPI_COMM_WORLD, MPI_COMM_SELF})
    EXPECT_EQ(all_degrees(*ForestRefinement<dim>(blocks, 5, communicator)
                               .restore(share_of(degrees, communicator))),
              degrees);

  std::array<std::map<dealii::CellId, unsigned int>, 3> spoilt = {{degrees, degrees, degrees}};
  spoilt[0].erase(degrees.rbegin()->first);
  spoilt[1][dealii::CellId("99_0:")] = 1;
  spoilt[2].begin()->second = 6;
  for (const auto &wrong : spoilt)
    EXPECT_THROW(adaptor.restore(share_of(wrong, MPI_COMM_WORLD)), InputError);
}

/// Another release of deal.II may turn the roots otherwise.
template <int dim>
void expect_roots_turned_as_stored()
{
  const auto blocks = box_blocks<dim>(2);
  ForestRefinement<dim> adaptor(blocks, 2, MPI_COMM_WORLD);
  StoredMesh stored = adaptor.store(*adaptor.uniform_space(1));
  const std::vector<unsigned int> usual = stored.roots;
  // Half a turn about the z axis keeps neighbours consistent.
  for (std::size_t k = 0; k < usual.size(); ++k)
    stored.roots[k] = usual[k ^ 3];
  const auto space = adaptor.restore(stored);
  for (const SpaceCell<dim> &cell : space->cells())
    for (const unsigned int v : cell.iterator->vertex_indices())
      EXPECT_EQ(cell.iterator->vertex(v),
                blocks->vertices[stored.roots[(cell.iterator->index() << dim) + v]]);
  EXPECT_EQ(adaptor.store(*space).roots, stored.roots);

  std::swap(stored.roots[0], stored.roots[1]);
  EXPECT_THROW(adaptor.restore(stored), InputError);
}
} // namespace

TEST(ForestRefinementParallel, TurnsItsRootsAsTheyWereStored)
{
  expect_roots_turned_as_stored<2>();
  expect_roots_turned_as_stored<3>();
}

TEST(ForestRefinementParallel, CarriesPolynomialsAndKeepsOldSpaces)
{
  expect_polynomials_carried<2>(3);
  expect_polynomials_carried<3>(1);
}

TEST(ForestRefinementParallel, ProjectsWhenItMergesAndLeavesRanksEmpty)
{
  expect_merge_to_project<2>();
  expect_merge_to_project<3>();
}

TEST(ForestRefinementParallel, FollowsCurvedSidesWithoutGaps)
{
  expect_curved_sides<2>(8);
  expect_curved_sides<3>(5);
}

TEST(ForestRefinementParallel, SplitsManyTimesAtCornersAndEdges)
{
  expect_rings_at_corner<2>();
  expect_rings_at_corner<3>();
}

TEST(ForestRefinementParallel, RestoresItsCellsOnAnyRanksAndRefusesOthers)
{
  expect_restored<2>();
  expect_restored<3>();
}

TEST(ForestRefinementParallel, GivesRanksOfHighDegreeFewerCells)
{
  ForestRefinement<2> adaptor(box_blocks<2>(16), 7, MPI_COMM_WORLD);
  const Fields<2> fields{adaptor.uniform_space(1), {}};
  RefinementPlan<2> plan;
  plan.keeps_cells = true;
  for (const SpaceCell<2> &cell : fields.space->cells())
    plan.cells.push_back(forest_target<2>(0, cell.iterator->center().norm() < 0.5 ? 6 : 1));

  double entries = 0;
  const auto enriched = adaptor.adapt(fields, plan).space->enriched();
  for (const SpaceCell<2> &cell : enriched->cells())
    entries += cell.n_unknowns * cell.n_unknowns;
  const auto spread = dealii::Utilities::MPI::min_max_avg(entries, MPI_COMM_WORLD);
  EXPECT_LT(spread.max, 1.06 * spread.avg);
}

TEST(ForestRefinementParallel, RefusesAFoldedBlock)
{
  const auto folded = box_blocks<2>(1, [](const Point2 &x)
                                    { return Point2(x[0], x[1] * (1 - 6 * x[0] * (1 - x[0]))); });
  EXPECT_THROW(ForestRefinement<2>(folded, 2, MPI_COMM_WORLD), ComputationError);
}
} // namespace fulmar::internal
