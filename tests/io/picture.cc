#include "fe/tetrahedral_part.h"
#include "io/picture_builder.h"
#include "support/tetrahedral_meshes.h"

namespace fulmar::internal
{
TEST(Picture, FillsTetrahedraWithRightHandedOnes)
{
  const TetrahedralMesh mesh = tests::cube_mesh();
  const HpSpace<3> space(TetrahedralPart(*mesh.surface, mesh.cells, MPI_COMM_SELF).mapped,
                         orthonormal_family<3>(4),
                         [](const auto &cell) { return cell->index() % 5; });
  const Picture picture = PictureBuilder<3>(space).picture();
  EXPECT_TRUE(picture.has_tetrahedra);
  ASSERT_EQ(picture.cell_fields[0].values.size(), picture.n_cells());
  double volume = 0;
  for (std::size_t k = 0; k < picture.n_cells(); ++k)
  {
    std::array<Point3, 4> corners;
    for (unsigned int i = 0; i < 4; ++i)
      std::copy_n(picture.points.at(picture.corners[4 * k + i]).begin(), 3, &corners[i][0]);
    const double own = dealii::determinant(straight_jacobian(corners)) / 6;
    EXPECT_GT(own, 0);
    volume += own;
  }
  EXPECT_NEAR(volume, 8, 1e-12);
}
} // namespace fulmar::internal
