#include <deal.II/grid/tria.h>
#include <deal.II/grid/tria_accessor.h>
#include <deal.II/grid/tria_description.h>
#include <deal.II/grid/tria_iterator.h>

#include "geometry/curves/simple_curves.h"
#include "section_checks.h"

namespace fulmar::internal
{
namespace
{
/// One quadrilateral, whose face 2 runs from the first vertex to the second.
void make_quadrilateral(dealii::Triangulation<2> &mesh, const std::vector<Point2> &vertices)
{
  dealii::CellData<2> cell;
  cell.vertices = {0, 1, 2, 3};
  mesh.create_triangulation(vertices, {cell}, {});
}
} // namespace

TEST(CurveManifold, RefinementFollowsANacaSurface)
{
  dealii::Triangulation<2> mesh;
  make_quadrilateral(mesh, {{0, 0}, {1, 0}, {-1, 1}, {1, 1}});
  mesh.set_manifold(1, CurveManifold(load_section("naca0012").section.pieces[1]));
  mesh.begin()->face(2)->set_manifold_id(1);
  mesh.refine_global(4);

  unsigned int n_faces = 0;
  for (const auto &face : mesh.active_face_iterators())
    if (face->manifold_id() == 1)
    {
      ++n_faces;
      EXPECT_NEAR(face->vertex(1)[1], naca_half_thickness(face->vertex(1)[0], 0.12), 1e-15);
      EXPECT_NEAR(std::sqrt(face->vertex(1)[0]) - std::sqrt(face->vertex(0)[0]), 1. / 16, 1e-14);
    }
  EXPECT_EQ(n_faces, 16U);
}

TEST(CurveManifold, AClosedCurveIsPeriodic)
{
  const CurveManifold circle(
      std::make_shared<CircularArc>(Point2(), 1, 0, 2 * dealii::numbers::PI));
  dealii::Triangulation<2> mesh;
  make_quadrilateral(mesh, {{0, -1}, {1, 0}, {-1, 0}, {0, 1}});
  mesh.set_manifold(1, circle);
  mesh.set_all_manifold_ids_on_boundary(1);
  mesh.refine_global(3);

  double area = 0;
  for (const auto &cell : mesh.active_cell_iterators())
    area += cell->measure();
  EXPECT_NEAR(area, 16 * std::sin(dealii::numbers::PI / 16), 1e-14);
  EXPECT_LT((circle.get_tangent_vector({1, 0}, {0, -1}) - Point2(0, -dealii::numbers::PI_2)).norm(),
            1e-14);
}
} // namespace fulmar::internal
