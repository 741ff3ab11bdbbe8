#include "periodic_sides.h"

#include <map>

#include "parallel/simplex_shares.h"
#include "remesh/metric_limits.h"

namespace fulmar::internal
{
namespace
{
std::vector<MetricTriangle> cells_along_sides(const Domain &domain,
                                              const std::vector<MetricTriangle> &cells,
                                              const MPI_Comm communicator)
{
  std::vector<MetricTriangle> own;
  std::copy_if(cells.begin(), cells.end(), std::back_inserter(own),
               [&](const MetricTriangle &cell) { return has_periodic_edge(domain, cell); });
  return gather_everywhere(own, communicator);
}

/// An edge along which the size that the metric asks for is linear.
struct SizedEdge
{
  double length() const { return is_even() ? 1 / sizes[0] : growth() / (sizes[1] - sizes[0]); }

  /// Where a share of that length is passed.
  double parameter(const double share) const
  {
    const double fraction = is_even() ? share : std::expm1(share * growth()) / std::expm1(growth());
    return parameters[0] + fraction * (parameters[1] - parameters[0]);
  }

  double growth() const { return std::log(sizes[1] / sizes[0]); }
  bool is_even() const { return std::abs(growth()) < 1e-6; }

  std::array<double, 2> parameters;

  /// In lengths of the edge.
  std::array<double, 2> sizes;
};

/// The parameters that divide a piece into edges of about unit length.
std::vector<double> even_stations(const std::vector<SizedEdge> &edges)
{
  // In the metric. An old vertex that is this near to a station takes its place.
  constexpr double reach = 0.2;
  double total = 0;
  for (const SizedEdge &edge : edges)
    total += edge.length();
  const long count = std::max(std::lround(total), 1L);

  std::vector<double> stations;
  auto edge = edges.begin();
  double passed = 0;
  for (long k = 1; k < count; ++k)
  {
    const double place = total * k / count;
    while (passed + edge->length() < place)
      passed += edge++->length();
    const double behind = place - passed;
    const double ahead = edge->length() - behind;
    stations.push_back(std::min(behind, ahead) < reach ? edge->parameters[behind < ahead ? 0 : 1]
                                                       : edge->parameter(behind / edge->length()));
  }
  return stations;
}

/// Gives the higher piece of each pair the stations of the lower.
void mirror_stations(const Domain &domain, Stations &stations)
{
  for (unsigned int piece = 0; piece < domain.size(); ++piece)
    if (const auto &partner = domain[piece].partner; partner && *partner < piece)
      for (auto t = stations[*partner].rbegin(); t != stations[*partner].rend(); ++t)
        stations[piece].push_back(1 - *t);
}

/// Cuts a cell from a new vertex on an edge. It keeps the part before that, and gives the other.
MetricTriangle split_off(const Domain &domain, const unsigned int i, const double parameter,
                         const std::uint64_t name, MetricTriangle &cell)
{
  const unsigned int next = (i + 1) % 3;
  const auto [first, last] = cell.parameters[i];
  const double share = (parameter - first) / (last - first);
  const Metric &a = cell.metrics[i];
  const Metric &b = cell.metrics[next];
  const Metric metric{a.size + share * (b.size - a.size), a.shape + share * (b.shape - a.shape)};
  const Point2 vertex = domain[cell.pieces[i]].curve->position(parameter);

  MetricTriangle rest = cell;
  for (const auto &[part, corner] : {std::pair(&cell, next), {&rest, i}})
  {
    part->names[corner] = name;
    part->vertices[corner] = vertex;
    part->metrics[corner] = metric;
  }
  cell.parameters[i][1] = rest.parameters[i][0] = parameter;
  cell.pieces[next] = rest.pieces[(i + 2) % 3] = LooseTriangle::interior;
  return rest;
}
} // namespace

Stations plan_periodic_sides(const Domain &domain, std::vector<MetricTriangle> &cells,
                             const MPI_Comm communicator)
{
  const std::vector<MetricTriangle> along = cells_along_sides(domain, cells, communicator);
  const auto pairs = partner_edges(domain, {along.begin(), along.end()});
  std::map<std::uint64_t, Metric> metrics;
  const auto metric_at = [&](const TriangleEdge &edge, const unsigned int end) -> Metric &
  {
    const MetricTriangle &cell = along[edge.triangle];
    const unsigned int corner = (edge.edge + end) % 3;
    return metrics.try_emplace(cell.names[corner], cell.metrics[corner]).first->second;
  };
  // With two periods a corner has three images.
  for (unsigned int round = 0; round < 2; ++round)
    for (const auto &[first, second] : pairs)
      for (unsigned int end = 0; end < 2; ++end)
      {
        remeshing::intersect_metric(metric_at(first, end), metric_at(second, 1 - end));
        metric_at(second, 1 - end) = metric_at(first, end);
      }
  for (MetricTriangle &cell : cells)
    for (unsigned int i = 0; i < 3; ++i)
      if (const auto found = metrics.find(cell.names[i]); found != metrics.end())
        cell.metrics[i] = found->second;

  std::vector<std::vector<SizedEdge>> edges(domain.size());
  for (const auto &[first, second] : pairs)
  {
    const MetricTriangle &cell = along[first.triangle];
    const Vector2 chord = cell.vertices[(first.edge + 1) % 3] - cell.vertices[first.edge];
    edges[cell.pieces[first.edge]].push_back(
        {cell.parameters[first.edge],
         {{1 / metric_at(first, 0).length(chord), 1 / metric_at(first, 1).length(chord)}}});
  }
  Stations stations(domain.size());
  std::transform(edges.begin(), edges.end(), stations.begin(), even_stations);
  mirror_stations(domain, stations);
  return stations;
}

Stations joint_stations(const Domain &domain, const std::vector<MetricTriangle> &cells,
                        const MPI_Comm communicator)
{
  Stations stations(domain.size());
  for (const MetricTriangle &cell : cells_along_sides(domain, cells, communicator))
    for (unsigned int i = 0; i < 3; ++i)
      if (const unsigned int piece = cell.pieces[i]; is_periodic(domain, piece))
      {
        const unsigned int lower = std::min(piece, *domain[piece].partner);
        if (const double t = cell.parameters[i][0]; t > 0)
          stations[lower].push_back(piece == lower ? t : 1 - t);
      }
  for (std::vector<double> &own : stations)
  {
    std::sort(own.begin(), own.end());
    own.erase(std::unique(own.begin(), own.end(),
                          [](const double a, const double b) { return b - a <= station_slack; }),
              own.end());
  }
  mirror_stations(domain, stations);
  return stations;
}

void split_at_stations(const Domain &domain, const Stations &stations,
                       std::vector<MetricTriangle> &cells, const MPI_Comm communicator)
{
  namespace mpi = dealii::Utilities::MPI;
  std::uint64_t name = end_of_names(cells, communicator) + mpi::this_mpi_process(communicator);
  for (std::size_t k = 0; k < cells.size(); ++k)
    for (unsigned int i = 0; i < 3; ++i)
      if (const unsigned int piece = cells[k].pieces[i]; is_periodic(domain, piece))
      {
        const auto [first, last] = cells[k].parameters[i];
        const auto next =
            std::upper_bound(stations[piece].begin(), stations[piece].end(), first + station_slack);
        if (next == stations[piece].end() || *next >= last - station_slack)
          continue;
        const MetricTriangle rest = split_off(domain, i, *next, name, cells[k]);
        cells.push_back(rest);
        name += mpi::n_mpi_processes(communicator);
      }
}
} // namespace fulmar::internal
