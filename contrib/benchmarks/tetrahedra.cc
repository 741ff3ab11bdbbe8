// The speed of the remesher of tetrahedra, and the share of the edges that have unit length.

#include <benchmark/benchmark.h>

#include "support/metric_tetrahedra.h"

namespace fulmar::internal
{
namespace
{
/// Times the last of some passes toward a metric, which halves the cells' volume.
void fit_tetrahedra(benchmark::State &state, TetrahedralMesh start, const tests::StretchAt &target)
{
  for (unsigned int pass = 0; pass < 7; ++pass)
    tests::remesh_to([&](const Point3 &x) { return std::cbrt(2.) * target(x); }, start);
  TetrahedralMesh mesh;
  while (state.KeepRunning())
    tests::remesh_to(target, mesh = start);
  state.SetItemsProcessed(state.iterations() * mesh.cells.size());
  state.counters["cells"] = mesh.cells.size();
  state.counters["unit_edges"] = tests::unit_share(target, mesh);
}

/// Cells are stretched a hundredfold on an oblique plane through a cube.
void oblique_layer(benchmark::State &state)
{
  const Vector3 normal = Vector3({3, -2, 6}) / 7;
  fit_tetrahedra(state, tests::cube_mesh(2),
                 [&](const Point3 &x)
                 {
                   const double across = std::min(0.002 + 0.2 * std::abs(normal * x), 0.2);
                   return 0.2 * dealii::unit_symmetric_tensor<3>() + (across - 0.2) * dyad(normal);
                 });
}

/// Regular cells grow away from an ellipsoid, on which they are curved.
void curved_wall(benchmark::State &state)
{
  fit_tetrahedra(
      state, recover_tetrahedra(tests::ellipsoid_file(Vector3({0.6, 0.4, 0.5}), 2, 4)).mesh,
      [](const Point3 &x) { return 0.35 * x.square() * dealii::unit_symmetric_tensor<3>(); });
}

BENCHMARK(oblique_layer)->Unit(benchmark::kMillisecond);
BENCHMARK(curved_wall)->Unit(benchmark::kMillisecond);
} // namespace
} // namespace fulmar::internal
