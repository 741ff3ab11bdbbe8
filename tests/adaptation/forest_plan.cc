#include "box_blocks.h"

namespace fulmar::internal
{
namespace
{
template <int dim>
using ScalarField = std::function<double(const dealii::Point<dim> &)>;

/// The errors if the state and the adjoint were both one function: the squares of its top modes.
template <int dim>
std::vector<CellError> errors_of(const ForestRefinement<dim> &adaptor, const HpSpace<dim> &space,
                                 const ScalarField<dim> &function)
{
  const auto enriched = space.enriched();
  const Vector vector = project<dim>(*enriched, [&](const dealii::Point<dim> &x)
                                     { return PointVector<dim + 2>{{function(x)}}; });
  std::vector<CellError> errors;
  for (const SpaceCell<dim> &cell : space.cells())
  {
    const SpaceCell<dim> &finer = enriched->cell(cell.index);
    const double *modes = vector.begin() + finer.offset;
    const WeightedResidual weight{{modes, modes + finer.n_unknowns / (dim + 2)}, 1, 1};
    CellError &error = errors.emplace_back();
    error.degree = cell.degree;
    error.at_corner = adaptor.touches_corner(cell);
    error.weights = {{{weight}, {weight}}};
    for (unsigned int i = cell.n_unknowns / (dim + 2); i < weight.modes.size(); ++i)
      error.error += cell.volume * modes[i] * modes[i];
  }
  return errors;
}

template <int dim>
std::shared_ptr<const HpSpace<dim>>
adapted_to(ForestRefinement<dim> &adaptor, std::shared_ptr<const HpSpace<dim>> space,
           const ScalarField<dim> &function, const unsigned int n_levels,
           const RefinementOptions &options = {})
{
  for (unsigned int level = 0; level < n_levels; ++level)
    space = adaptor
                .adapt({space, {}},
                       adaptor.choose(*space, errors_of(adaptor, *space, function), options))
                .space;
  return space;
}

template <int dim>
ForestRefinement<dim> box_without_corner(const unsigned int n)
{
  const auto blocks = box_blocks<dim>(n);
  blocks->is_corner.assign(blocks->vertices.size(), false);
  return {blocks, 10, MPI_COMM_WORLD};
}

template <int dim>
double smooth_wave(const dealii::Point<dim> &x)
{
  return std::exp(x[0]) * std::sin(2 * x[dim - 1] + 0.3);
}

template <int dim>
void expect_degrees_for_a_smooth_function()
{
  ForestRefinement<dim> adaptor = box_without_corner<dim>(2);
  const auto space = adapted_to<dim>(adaptor, adaptor.uniform_space(2), smooth_wave<dim>, 2);
  EXPECT_EQ(count_cells(*space), 1u << dim);
  EXPECT_EQ(count_cells(*space, [](const auto &cell) { return cell.degree <= 2; }), 0u);
}
} // namespace

TEST(ForestPlanParallel, RaiseDegreesWhereTheWeightsAreSmooth)
{
  expect_degrees_for_a_smooth_function<2>();
  expect_degrees_for_a_smooth_function<3>();
}

TEST(ForestPlanParallel, SplitCellsAtAJumpAndMergeThemWhenItIsGone)
{
  ForestRefinement<2> adaptor = box_without_corner<2>(3);
  const auto jump = [](const Point2 &x) { return smooth_wave(x) + (x[0] > 0.47 ? 1 : 0); };
  const auto fine = adapted_to<2>(adaptor, adaptor.uniform_space(2), jump, 3);
  const auto is_small = [](const auto &cell) { return cell.iterator->level() >= 3; };
  EXPECT_GT(count_cells(*fine, is_small), 24u);
  EXPECT_EQ(
      count_cells(*fine, [&](const auto &cell)
                  { return is_small(cell) && std::abs(cell.iterator->center()[0] - 0.47) > 0.2; }),
      0u);
  EXPECT_LT(count_cells(*adapted_to<2>(adaptor, fine, smooth_wave<2>, 2)), count_cells(*fine) / 2);
}

TEST(ForestPlanParallel, SplitACornerSeveralTimesAtOnce)
{
  ForestRefinement<2> adaptor(box_blocks<2>(3), 10, MPI_COMM_WORLD);
  const auto space = adapted_to<2>(
      adaptor, adaptor.uniform_space(2), [](const Point2 &x) { return std::pow(x.norm(), 0.3); },
      1);
  EXPECT_EQ(count_cells(*space, [&](const auto &cell)
                        { return adaptor.touches_corner(cell) && cell.iterator->level() >= 3; }),
            1u);
}

TEST(ForestPlanParallel, SplitAWallCellWhoseShapeIsTheError)
{
  const auto blocks =
      box_blocks<2>(1, [](const Point2 &x) { return Point2(x[0], x[1] + std::sin(3 * x[0])); });
  blocks->is_corner.assign(4, false);
  const ForestRefinement<2> adaptor(blocks, 4, MPI_COMM_WORLD);
  const auto space = adaptor.uniform_space(2);
  RefinementOptions options;
  options.max_degree = 3;
  options.reduction = 0.3;
  std::vector<CellError> errors =
      errors_of<2>(adaptor, *space, [](const Point2 &x) { return std::exp(0.1 * x[0]); });
  EXPECT_TRUE(adaptor.choose(*space, errors, options).keeps_cells);
  for (CellError &error : errors)
    error.geometry_error = error.error;
  EXPECT_FALSE(adaptor.choose(*space, errors, options).keeps_cells);
}

TEST(ForestPlanParallel, KeepToTheDegreesAndUnknownsAllowed)
{
  ForestRefinement<2> adaptor = box_without_corner<2>(6);
  RefinementOptions options;
  options.min_degree = options.max_degree = 2;
  options.reduction = 1e-3;
  options.max_unknowns = 500;
  const auto space = adapted_to<2>(adaptor, adaptor.uniform_space(2), smooth_wave<2>, 1, options);
  EXPECT_EQ(space->dof_handler().n_dofs(), 4 * 6 * count_cells(*space));
  EXPECT_GT(6 * count_cells(*space), 400u);
  EXPECT_LE(6 * count_cells(*space), 500u);
}
} // namespace fulmar::internal
