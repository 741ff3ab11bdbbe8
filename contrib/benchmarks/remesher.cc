// The remesher's speed, and as counters how well its meshes fit their metrics.

#include <benchmark/benchmark.h>

#include "remesh/metric_fit.h"

namespace fulmar::internal::samples
{
namespace
{
TriangleMesh time_remesh(benchmark::State &state, const TriangleMesh &start,
                         const std::vector<Metric> &metrics)
{
  TriangleMesh mesh;
  while (state.KeepRunning())
    mesh = remesh(start, metrics);
  state.counters["cells"] = mesh.triangles.size();
  state.SetItemsProcessed(state.iterations() * mesh.triangles.size());
  return mesh;
}

/// One call, from a mesh that fits the metric with all sizes times `start_factor`.
void time_fit(benchmark::State &state, const TriangleMesh &domain, const MetricFunction &metric,
              const double start_factor, const unsigned int n_preparations)
{
  const auto scaled = [&](const Point2 &x)
  {
    Metric result = metric(x);
    result.size *= start_factor;
    return result;
  };
  const TriangleMesh start = adapted(domain, scaled, n_preparations);
  const MetricFit fit(time_remesh(state, start, at_vertices(start, metric)), metric);
  state.counters["over_ideal"] = fit.count_ratio;
  state.counters["unit_share"] = fit.unit_share;
  state.counters["spread"] = fit.spread;
  state.counters["longest"] = fit.longest;
  state.counters["quality"] = fit.mean_quality;
  state.counters["worst"] = fit.least_quality;
  state.counters["error"] = fit.error_ratio;
}

void fit_airfoil(benchmark::State &state)
{
  time_fit(state, airfoil("naca0012", 1e6), airfoil_metric(1e-8), 0.7, 5);
}

void fit_layer(benchmark::State &state)
{
  time_fit(state, square(), layer_metric, 0.7, 10);
}

void fit_curved_layer(benchmark::State &state)
{
  time_fit(state, annulus(), ring_metric, 0.7, 4);
}

void fit_large(benchmark::State &state)
{
  const auto metric = [](const Point2 &x) { return oriented(x[0], 0.004 * (1 + x[1]), 0.002); };
  time_fit(state, square(), metric, state.range(0) / 100., 2);
}

/// The airfoil mesh's own metric, with sizes at the given percentage.
void scale_airfoil(benchmark::State &state)
{
  const double factor = state.range(0) / 100.;
  const TriangleMesh start = adapted(airfoil("naca0012", 1e6), airfoil_metric(1e-8), 5);
  const TriangleMesh mesh = time_remesh(state, start, implied_metrics(start, factor));
  state.counters["over_target"] = factor * factor * mesh.triangles.size() / start.triangles.size();
}

/// The airfoil mesh's own metric, ten times over.
void drift_airfoil(benchmark::State &state)
{
  const TriangleMesh start = adapted(airfoil("naca0012", 1e6), airfoil_metric(1e-8), 5);
  TriangleMesh mesh = start;
  for (unsigned int time = 1; time < 10; ++time)
    mesh = remesh(mesh, implied_metrics(mesh));
  mesh = time_remesh(state, mesh, implied_metrics(mesh));
  state.counters["over_first"] = 1. * mesh.triangles.size() / start.triangles.size();
}
} // namespace

BENCHMARK(fit_airfoil)->Unit(benchmark::kMillisecond);
BENCHMARK(fit_layer)->Unit(benchmark::kMillisecond);
BENCHMARK(fit_curved_layer)->Unit(benchmark::kMillisecond);
BENCHMARK(fit_large)->Arg(125)->Arg(2000)->Unit(benchmark::kMillisecond);
BENCHMARK(scale_airfoil)->Arg(80)->Arg(125)->Unit(benchmark::kMillisecond);
BENCHMARK(drift_airfoil)->Unit(benchmark::kMillisecond);
} // namespace fulmar::internal::samples
