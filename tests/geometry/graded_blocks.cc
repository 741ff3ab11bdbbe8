#include "geometry/blocks/graded_blocks.h"

#include "block_checks.h"
#include "geometry/generation/first_mesh.h"
#include "geometry/sections/load_section.h"

namespace fulmar::internal::block_checks
{
namespace
{
double longest_edge_at_corners(const BlockMesh<2> &mesh)
{
  double longest = 0;
  for (const Block<2> &block : mesh.blocks)
    for (unsigned int v = 0; v < 4; ++v)
      for (const unsigned int other : {v ^ 1, v ^ 2})
        if (mesh.is_corner[block.vertices[v]])
          longest = std::max(longest, mesh.vertices[block.vertices[v]].distance(
                                          mesh.vertices[block.vertices[other]]));
  return longest;
}
} // namespace

TEST(GradedBlocks, KeepTheDomainAndShrinkTowardItsCorners)
{
  const BlockMesh<2> plain = blocks_of(first_mesh(load_section("naca0012").section, {0.5, 0}, 3));
  const BlockMesh<2> graded = graded_at_corners(plain, 6);
  EXPECT_NEAR(volume(graded), volume(plain), 1e-9);
  EXPECT_EQ(conforming_boundary(graded).at(wall_id).size(),
            conforming_boundary(plain).at(wall_id).size() + 2 * 6);
  EXPECT_EQ(corners_of(graded), corners_of(plain));
  EXPECT_NEAR(longest_edge_at_corners(plain) / longest_edge_at_corners(graded), 64, 1);
}
} // namespace fulmar::internal::block_checks
