#include <fulmar/geometry/triangle_mesh.h>

#include <algorithm>

namespace fulmar::internal
{
TriangleMesh in_neighborly_order(TriangleMesh mesh)
{
  std::vector<std::vector<unsigned int>> triangles_at(mesh.vertices.size());
  for (unsigned int k = 0; k < mesh.triangles.size(); ++k)
    for (const unsigned int vertex : mesh.triangles[k])
      triangles_at[vertex].push_back(k);

  std::vector<std::array<unsigned int, 3>> ordered;
  std::vector<bool> is_taken(mesh.triangles.size());
  const auto take = [&](const unsigned int k)
  {
    if (!is_taken[k])
      ordered.push_back(mesh.triangles[k]);
    is_taken[k] = true;
  };
  for (std::size_t seed = 0, next = 0; seed < mesh.triangles.size(); ++seed)
    for (take(seed); next < ordered.size(); ++next)
      for (const unsigned int vertex : std::array(ordered[next]))
        std::for_each(triangles_at[vertex].begin(), triangles_at[vertex].end(), take);
  mesh.triangles = std::move(ordered);
  return mesh;
}
} // namespace fulmar::internal
