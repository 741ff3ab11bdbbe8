#include "space_checks.h"
#include "support/forest_spaces.h"

namespace fulmar::internal
{
namespace
{
template <int dim>
void expect_orthonormal_hierarchy(const PolynomialSpan span)
{
  const auto family = legendre_family<dim>(span, 3);
  const CellTables<dim> &tables = family->cell_tables(3, 7);
  const auto modes = legendre_modes<dim>(span, 3);
  ASSERT_EQ(modes.size(), tables.values.n_functions);
  for (unsigned int q = 0; q < tables.quadrature.size(); ++q)
    for (unsigned int i = 0; i < modes.size(); ++i)
    {
      double product = 1;
      for (int d = 0; d < dim; ++d)
        product *= std::sqrt(2 * modes[i][d] + 1) *
                   std::legendre(modes[i][d], 2 * tables.quadrature.point(q)[d] - 1);
      EXPECT_NEAR(tables.values(q, i), product, 1e-12);
    }

  const auto lower = legendre_modes<dim>(span, 2);
  EXPECT_TRUE(std::equal(lower.begin(), lower.end(), modes.begin()));
  for (int d = 0; d < dim; ++d)
  {
    ModePowers<dim> linear{};
    linear[d] = 1;
    EXPECT_EQ(modes[1 + d], linear);
  }
}

template <int dim>
void expect_bent_box(const HpSpace<dim> &space)
{
  EXPECT_NEAR(measure(space), bent_box_volume<dim>, 1e-13);
  expect_traces_at_face_points(space, 1e-12);
  expect_closed_cells(space);
  expect_one_visit_each(space);
}
} // namespace

TEST(TensorFamily, HasLegendreProductsWithTheLowerDegreesFirst)
{
  for (const auto span : {PolynomialSpan::total_degree, PolynomialSpan::tensor_product})
  {
    expect_orthonormal_hierarchy<2>(span);
    expect_orthonormal_hierarchy<3>(span);
  }
  EXPECT_EQ(legendre_modes<3>(PolynomialSpan::total_degree, 4).size(), 35u);
  EXPECT_EQ(legendre_modes<3>(PolynomialSpan::tensor_product, 4).size(), 125u);
}

TEST(ForestSpaceParallel, FitsCurvedQuadrilateralsTogether)
{
  expect_bent_box(*bent_box_space<2>(mixed_degrees(2, 5)));
}

TEST(HexahedralSpace, FitsCurvedCellsTogetherInEveryOrientation)
{
  const auto mesh = std::make_shared<dealii::Triangulation<3>>();
  fill_box(*mesh, 6, false);
  const auto space = forest_space(mapped_forest<3>(mesh, bend<3>, 2), mixed_degrees<3>(2, 3));
  std::set<std::array<bool, 4>> kinds;
  for (const auto &cell : space->dof_handler().cell_iterators_on_level(0))
    for (const unsigned int f : cell->face_indices())
      if (!cell->at_boundary(f) && cell->is_active())
        kinds.insert({{cell->face_orientation(f), cell->face_flip(f), cell->face_rotation(f),
                       cell->face(f)->has_children()}});
  EXPECT_EQ(kinds.size(), 16u) << "Eight orientations, with and without hanging faces.";
  expect_bent_box(*space);
}

TEST(ForestSpaceParallel, FitsCurvedHexahedraTogether)
{
  expect_bent_box(*bent_box_space<3>(mixed_degrees<3>(2, 3), 4));
  expect_bent_box(*bent_box_space<3>(uniform_degree<3>(2), 2, 1));
}

TEST(ForestSpaceParallel, RaisesTheDegreesOfHexahedraExactly)
{
  const auto space = bent_box_space<3>(mixed_degrees<3>(0, 3));
  const auto enriched = space->enriched();
  const Vector x = random_vector(*space, "x");
  const Vector raised = change_degrees(*space, x, *enriched);
  EXPECT_NEAR(raised.l2_norm(), x.l2_norm(), 1e-12);
  EXPECT_TRUE(are_close(change_degrees(*enriched, raised, *space), x, 0));
}
} // namespace fulmar::internal
